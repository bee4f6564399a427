#include "src/xebecctl/command_line.hpp"

int main(int argc, char** argv)
{
    return xebecctl::run(argc, argv);
}
