#pragma once

#ifndef __SIZEOF_INT128__
#include <boost/multiprecision/cpp_int.hpp>
#endif

namespace os {

/// Holds the product of two 64-bit numbers. Compilers for 32-bit targets have no such type of their own.
#ifdef __SIZEOF_INT128__
__extension__ using Int128 = __int128;
#else
using Int128 = boost::multiprecision::int128_t;
#endif

} // namespace os
