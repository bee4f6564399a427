#include "src/server/application.hpp"

int main(int argc, char** argv)
{
    return server::run(argc, argv);
}
