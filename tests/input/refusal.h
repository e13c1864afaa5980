#ifndef polariton_tests_input_refusal_h
#define polariton_tests_input_refusal_h

#include <polariton/base/exceptions.h>

#include <gtest/gtest.h>

#include <string>

namespace polariton::InputTests
{
  /** The message with which @p work is refused; empty if it is not. */
  template <typename Work>
  std::string
  refusal(const Work &work)
  {
    try
      {
        work();
        return "";
      }
    catch (const ExcInput &fault)
      {
        return fault.what();
      }
  }

  /** Whether @p message tells of exactly one fault, and holds @p cause. */
  inline testing::AssertionResult
  names(const std::string &message, const std::string &cause)
  {
    if (message.find(cause) != std::string::npos &&
        message.find('\n') == std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "expected the one fault <" << cause
                                       << ">, got <" << message << ">";
  }

  inline std::string
  repeat(const std::string &text, const std::size_t n)
  {
    std::string result;
    for (std::size_t i = 0; i < n; ++i)
      result += text;
    return result;
  }
} // namespace polariton::InputTests

#endif
