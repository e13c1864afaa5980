#include <polariton/simulation/program.h>

int
main(int argc, char **argv)
{
  return polariton::run_program(argc, argv);
}
