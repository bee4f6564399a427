xebec_test(remote_view ${CMAKE_CURRENT_SOURCE_DIR})
add_dependencies(remote_view Xebec)
xebec_use_packages(remote_view zlib)

add_test(NAME programs_for_remote_view COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tests/support/unpacked.py
                                               --fetch chromium novnc twm)
set_tests_properties(programs_for_remote_view PROPERTIES FIXTURES_SETUP viewers)
set_tests_properties(remote_view PROPERTIES LABELS clients FIXTURES_REQUIRED viewers)
