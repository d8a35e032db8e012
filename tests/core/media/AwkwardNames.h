#pragma once

#include <array>
#include <string_view>

namespace sonomorph::testing {

/// A file's name without its extension, and what Ardour is to call it.
struct AwkwardName {
    std::string_view stem;
    std::string_view inArdour;
};

inline constexpr std::array<AwkwardName, 10> awkwardNames{{
    {R"(it's "loud" & <near>)", R"(it's "loud" & <near>)"},
    {R"(back\slash\)", R"(back\slash\)"},
    {"a]]b]=]--", "a]]b]=]--"},
    {"two\nlines\r\x01", "two_lines__"},
    {"100% %s %1 %L", "100% %s %1 %L"},
    {"$(x) `y`;", "$(x) `y`;"},
    {"Tür 雷 🔔", "Tür 雷 🔔"},
    {"caf\xE9 \xFF", "café ÿ"},
    {"-take 1.2: b", "-take 1.2: b"},
    {"\",error('run'),\"", "\",error('run'),\""},
}};

} // namespace sonomorph::testing
