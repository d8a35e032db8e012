#include "app/cli/frame/Command.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Numbers.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::cli {
namespace {

constexpr double beyondAnyFileS = 1e9;

[[noreturn]] void rejectValue(std::string_view option, const std::string& wanted,
                              const std::string& given) {
    throw UsageError("--" + std::string(option) + " takes " + wanted + ", not '" + given + "'");
}

} // namespace

std::vector<std::string> Arguments::values(std::string_view option) const {
    const auto found = options_.find(option);
    return found == options_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::value(std::string_view option) const {
    return has(option) ? std::optional(values(option).back()) : std::nullopt;
}

std::optional<double> Arguments::number(std::string_view option, double least, double most) const {
    const std::optional<std::string> text = value(option);
    const std::optional<double> found = text ? text::parseNumber(*text) : std::nullopt;
    if (text && (!found || *found < least || *found > most)) {
        rejectValue(option,
                    "a number from " + text::formatNumber(least) + " to " +
                        text::formatNumber(most),
                    *text);
    }
    return found;
}

std::optional<unsigned> Arguments::count(std::string_view option, unsigned least,
                                         unsigned most) const {
    const std::optional<std::string> text = value(option);
    if (!text) {
        return std::nullopt;
    }
    const double found = text::parseNumber(*text).value_or(-1);
    if (found < least || found > most || found != std::floor(found)) {
        rejectValue(option,
                    "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
                    *text);
    }
    return static_cast<unsigned>(found);
}

std::optional<std::string> Arguments::choice(std::string_view option,
                                             const std::vector<std::string_view>& choices) const {
    const std::optional<std::string> text = value(option);
    if (!text) {
        return std::nullopt;
    }
    return std::string(choices[requireOneOf("--" + std::string(option), *text, choices)]);
}

std::optional<TimeSpan> Arguments::region(std::string_view option) const {
    const std::optional<std::string> text = value(option);
    if (!text) {
        return std::nullopt;
    }
    const std::vector<std::string_view> ends = text::split(*text, ':');
    if (ends.size() == 2) {
        const TimeSpan span{ends[0].empty() ? 0 : text::parseNumber(ends[0]).value_or(-1),
                            ends[1].empty() ? beyondAnyFileS
                                            : text::parseNumber(ends[1]).value_or(-1)};
        if (span.startS >= 0 && span.startS < span.endS && span.endS <= beyondAnyFileS) {
            return span;
        }
    }
    rejectValue(option, "START:END in seconds, with the start first, such as 1.5:3", *text);
}

std::size_t requireOneOf(std::string_view what, std::string_view typed,
                         const std::vector<std::string_view>& names) {
    std::string list;
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (text::lowerAscii(text::trimmed(typed)) == text::lowerAscii(names[index])) {
            return index;
        }
        if (index > 0) {
            list += index + 1 < names.size() ? ", " : " or ";
        }
        list += names[index];
    }
    throw UsageError(std::string(what) + " takes " + list + ", not '" + std::string(typed) + "'");
}

std::vector<Option> commonOptions() {
    return {{"library", "FILE", "The library; by default the one that the window uses"},
            {"json", "", "Print one JSON object a line"},
            {"help", "", "Print this help"}};
}

Option jobsOption() {
    return {"jobs", "N", "Files to analyse at once; by default one on each core"};
}

unsigned jobsOf(const Arguments& arguments) {
    return arguments.count("jobs", 1, 512).value_or(0);
}

} // namespace sonomorph::cli
