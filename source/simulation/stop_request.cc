#include "simulation/stop_request.h"

#include <csignal>

namespace polariton::StopRequest
{
  namespace
  {
    volatile std::sig_atomic_t stop_flag = 0;
  }



  void
  raise()
  {
    stop_flag = 1;
  }



  bool
  is_raised()
  {
    return stop_flag != 0;
  }



  void
  clear()
  {
    stop_flag = 0;
  }
} // namespace polariton::StopRequest
