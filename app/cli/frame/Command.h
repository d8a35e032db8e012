#pragma once

#include "core/base/Result.h"
#include "core/base/TimeSpan.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sonomorph::cli {

enum class ExitCode : std::uint8_t {
    Done = 0,
    SomeFilesFailed = 1,
    Failed = 2, ///< a usage error or an unusable library
};

/// Ends the program with `ExitCode::Failed`. Its one line names the cause and the remedy.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A command's parsed arguments. Options are looked up by name, without the dashes. The getters
/// throw a UsageError for an invalid value.
class Arguments {
public:
    using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

    Arguments(std::vector<std::string> operands, Values options)
        : operands_(std::move(operands)), options_(std::move(options)) {}

    const std::vector<std::string>& operands() const { return operands_; }
    bool json() const { return has("json"); }

    bool has(std::string_view option) const { return options_.contains(option); }
    /// One for each time that the option was given.
    std::vector<std::string> values(std::string_view option) const;
    std::optional<std::string> value(std::string_view option) const;

    std::optional<double> number(std::string_view option, double least, double most) const;
    std::optional<unsigned> count(std::string_view option, unsigned least,
                                  unsigned most = std::numeric_limits<unsigned>::max()) const;
    /// The value, which must be one of `choices`.
    std::optional<std::string> choice(std::string_view option,
                                      const std::vector<std::string_view>& choices) const;
    /// START:END in seconds. A start left out is 0, and an end left out lies beyond any file.
    std::optional<TimeSpan> region(std::string_view option) const;

private:
    std::vector<std::string> operands_;
    Values options_;
};

/// The index of `typed` in `names`, ignoring case. If absent, throws a UsageError that begins with
/// `what` and lists the names.
std::size_t requireOneOf(std::string_view what, std::string_view typed,
                         const std::vector<std::string_view>& names);

struct Option {
    std::string name;      ///< "limit" for --limit
    std::string valueName; ///< "N"; empty for a flag
    std::string help;
    bool repeatable = false;
};

/// Every command also takes `commonOptions()`.
struct Command {
    std::string name; ///< one word, or two: "tag add"
    /// Shown in the help, and sets the count: "TAG FILE..." is two or more, "[TEXT...]" any number.
    std::string operands;
    std::string summary;
    std::string example; ///< what follows the program's name
    std::vector<Option> options;
    std::function<ExitCode(const Arguments&)> run;
};

std::vector<Option> commonOptions();

/// --jobs N, and its value: 0, for one job on each core, if it is left out.
Option jobsOption();
unsigned jobsOf(const Arguments& arguments);

} // namespace sonomorph::cli
