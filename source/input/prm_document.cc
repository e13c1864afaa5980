#include <polariton/base/exceptions.h>
#include <polariton/input/limits.h>
#include <polariton/input/prm_document.h>
#include <polariton/input/prm_handler.h>
#include <polariton/input/values/text.h>

#include <algorithm>
#include <sstream>

namespace polariton::Prm
{
  namespace
  {
    /** A line with its continuations, and without comments. */
    struct Statement
    {
      Line        line;
      std::size_t indentation;

      /** The keyword that is written or seems to be meant; empty if none. */
      std::string keyword = {};

      /** What follows the keyword, up to an = if the keyword is "set". */
      std::string name  = {};
      std::string value = {};

      /** What is wrong with it, if anything. */
      std::string fault = {};
    };

    void
    check_limit(const std::size_t  count,
                const std::size_t  limit,
                const std::string &things)
    {
      if (count > limit)
        throw ExcInput("there are more " + things + " than the limit of " +
                       std::to_string(limit));
    }

    /** The line up to a # that is not escaped, and whether there is one. */
    std::pair<std::string, bool>
    split_off_comment(const std::string &line)
    {
      std::string code;
      for (std::size_t i = 0; i < line.size(); ++i)
        if (line[i] == '#')
          return {Text::trim(code), true};
        else
          code += (line[i] == '\\' && line[i + 1] == '#') ? line[++i] : line[i];
      return {Text::trim(code), false};
    }

    /** Find the keyword, and guess at it if need be, to go on after a slip. */
    void
    read_keyword(const std::string &code, Statement &statement)
    {
      static const std::vector<std::string> keywords = {"set",
                                                        "subsection",
                                                        "end",
                                                        "include"};

      const std::size_t equals   = code.find('=');
      const std::string squeezed = Text::squeeze(code);
      const std::string word     = squeezed.substr(0, squeezed.find(' '));
      const auto        nearest  = Text::nearest(word, keywords);

      statement.name =
        nearest ? Text::trim(squeezed.substr(word.size())) : squeezed;
      if (nearest)
        {
          statement.keyword = keywords[*nearest];
          if (statement.keyword != Text::fold(word))
            statement.fault = "unknown keyword " + Text::quote(word) + "; " +
                              Text::advice(word, keywords);
        }
      else if (equals != std::string::npos)
        {
          statement.keyword = "set";
          statement.fault =
            "the word \"set\" is missing before " + Text::quote(squeezed);
        }
      else
        statement.fault = Text::quote(squeezed) +
                          " is no statement; a line starts with set, "
                          "subsection or end, or follows one that ends in \\";
    }

    Statement
    read_statement(const std::string &code, Statement statement)
    {
      const auto give_up = [&](const std::string &cause) {
        statement.keyword.clear();
        statement.name.clear();
        statement.fault = cause;
        return statement;
      };

      read_keyword(code, statement);
      if (statement.keyword == "include")
        return give_up("\"include\" is not supported; paste the text of the "
                       "other file here, or vary values with --set");

      if (statement.keyword == "set")
        {
          const std::size_t equals = statement.name.find('=');
          if (equals == 0 || equals == std::string::npos)
            return give_up(Text::quote(code) +
                           " is not of the form set NAME = VALUE");
          statement.name  = Text::trim(statement.name.substr(0, equals));
          statement.value = Text::trim(code.substr(code.find('=') + 1));
        }
      else if (statement.keyword == "subsection" && statement.name.empty())
        statement.fault = "the name of the subsection is missing";
      else if (statement.keyword == "end" && !statement.name.empty())
        statement.fault = "nothing but a comment may follow \"end\"";

      if (!statement.keyword.empty())
        check_limit(statement.name.size(),
                    InputLimits::name_length,
                    "characters in the name in line " +
                      std::to_string(statement.line));
      return statement;
    }

    std::vector<Statement>
    read_statements(const std::string &text)
    {
      std::vector<Statement> statements;
      Statement              start{};
      std::string            code;

      // The added line ends a statement that is continued to the very end.
      std::istringstream lines(text + '\n');
      Line               number = 0;
      for (std::string line; std::getline(lines, line);)
        {
          ++number;
          if (code.empty())
            start = {number, line.find_first_not_of(" \t")};

          const auto [part, has_comment] = split_off_comment(line);
          code += part;
          if (!has_comment && !part.empty() && part.back() == '\\')
            code.pop_back();
          else if (!code.empty())
            {
              statements.push_back(read_statement(code, start));
              code.clear();
              check_limit(statements.size(),
                          InputLimits::statements,
                          "statements");
            }
        }
      return statements;
    }

    /**
     * Sorts statements into blocks. ParameterHandler cannot do so by itself:
     * it must know all names beforehand, forgets the lines, and stops at the
     * first fault.
     */
    class Builder
    {
    public:
      explicit Builder(std::vector<Statement> statements)
      {
        for (const Statement &statement : statements)
          n_missing_ends +=
            (statement.keyword == "subsection") - (statement.keyword == "end");

        for (auto next = statements.begin(); next != statements.end();)
          {
            Statement &statement = *next++;
            if (next != statements.end())
              recognize_bare_title(statement, *next);
            add(statement);
          }
        while (!open.empty())
          close_for_want_of_end();
        normalized.parse_into(document.top_level);
      }

      Document document;

    private:
      struct OpenBlock
      {
        Block           *block;
        const Statement *statement;
      };

      Block &
      current()
      {
        return open.empty() ? document.top_level : *open.back().block;
      }

      /** A line without keyword opens a subsection if an "end" is to spare. */
      void
      recognize_bare_title(Statement &statement, const Statement &next)
      {
        if (n_missing_ends >= 0 || !statement.keyword.empty() ||
            statement.name.empty() ||
            statement.name.size() > InputLimits::name_length ||
            next.indentation <= statement.indentation)
          return;
        ++n_missing_ends;
        statement.keyword = "subsection";
        statement.fault   = "the word \"subsection\" is missing before " +
                          Text::quote(statement.name);
      }

      void
      add(const Statement &statement)
      {
        if (!statement.fault.empty())
          document.faults.push_back({statement.line, "", statement.fault});

        if (statement.keyword == "set")
          set(statement);
        else if (statement.keyword == "subsection")
          enter(statement);
        else if (statement.keyword != "end")
          current().is_damaged = true;
        else if (!open.empty())
          leave();
        else if (statement.fault.empty())
          document.faults.push_back(
            {statement.line, "", "this \"end\" closes no subsection"});
      }

      void
      set(const Statement &statement)
      {
        const std::string key         = Text::fold(statement.name);
        const auto [position, is_new] = current().settings.emplace(
          key, Setting{statement.name, "", statement.line});
        Line &repeated_at = position->second.repeated_at;
        if (is_new)
          normalized.set(key, statement.value);
        else
          repeated_at = std::min(repeated_at, statement.line);
        check_limit(current().settings.size(),
                    InputLimits::settings,
                    "parameters in one subsection");
      }

      void
      enter(const Statement &statement)
      {
        // If an "end" is missing, the indentation tells where.
        while (n_missing_ends > 0 && !open.empty() &&
               statement.indentation <= open.back().statement->indentation)
          close_for_want_of_end();

        current().is_damaged |= statement.name.empty();
        check_limit(++n_subsections, InputLimits::subsections, "subsections");
        check_limit(open.size() + 1,
                    InputLimits::subsection_depth,
                    "levels of subsections");

        const std::string       key   = Text::fold(statement.name);
        std::unique_ptr<Block> &block = current().blocks[key];
        if (block)
          block->repeated_at = std::min(block->repeated_at, statement.line);
        else
          {
            block        = std::make_unique<Block>();
            block->title = statement.name;
            block->line  = statement.line;
          }
        open.push_back({block.get(), &statement});
        normalized.enter_subsection(key);
      }

      void
      leave()
      {
        open.pop_back();
        normalized.leave_subsection();
      }

      void
      close_for_want_of_end()
      {
        document.faults.push_back({open.back().statement->line,
                                   current().title,
                                   "this subsection has no \"end\""});
        --n_missing_ends;
        leave();
      }

      std::vector<OpenBlock> open;
      NormalizedText         normalized;
      int                    n_missing_ends = 0;
      std::size_t            n_subsections  = 0;
    };
  } // namespace



  Document
  parse(const std::string &text)
  {
    return Builder(read_statements(text)).document;
  }
} // namespace polariton::Prm
