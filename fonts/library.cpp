#include "fonts/library.hpp"
