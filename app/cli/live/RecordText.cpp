#include "app/cli/live/RecordText.h"

#include <charconv>

namespace sonomorph::cli {
namespace {

constexpr std::size_t numberWidth = 11;
constexpr std::size_t shownOfList = 3;

void appendNumber(std::string& line, auto value, auto... format) {
    std::array<char, 32> text{};
    line.append(text.data(), std::to_chars(text.begin(), text.end(), value, format...).ptr);
}

/// Right-aligns the text from `start` on within its column.
void alignCell(std::string& line, std::size_t start, const live::LiveRecord::Field& field) {
    const std::size_t width =
        std::max(field.name.size(), field.isList ? shownOfList * numberWidth : numberWidth);
    line.insert(start, 2 + width - std::min(width, line.size() - start), ' ');
}

} // namespace

void writeJsonLine(const live::LiveRecord& record, std::string& line) {
    line = "{\"time_s\":";
    appendNumber(line, record.timeS());
    for (const live::LiveRecord::Field& field : record.fields()) {
        line.append(",\"").append(field.name).append(field.isList ? "\":[" : "\":");
        for (std::size_t index = 0; index < field.values.size(); ++index) {
            line += index > 0 ? "," : "";
            appendNumber(line, field.values[index]);
        }
        if (field.isList) {
            line += ']';
        } else if (field.values.empty()) {
            line += "null";
        }
    }
    line += "}\n";
}

void writeHeadingLine(const live::LiveRecord& record, std::string& line) {
    line = "time_s";
    alignCell(line, 0, {});
    for (const live::LiveRecord::Field& field : record.fields()) {
        const std::size_t start = line.size();
        alignCell(line.append(field.name), start, field);
    }
    line += '\n';
}

void writeTableLine(const live::LiveRecord& record, std::string& line) {
    line.clear();
    appendNumber(line, record.timeS(), std::chars_format::fixed, 3);
    alignCell(line, 0, {});
    for (const live::LiveRecord::Field& field : record.fields()) {
        const std::size_t start = line.size();
        for (std::size_t index = 0; index < std::min(field.values.size(), shownOfList); ++index) {
            line += index > 0 ? " " : "";
            appendNumber(line, field.values[index], std::chars_format::general,
                         field.isList ? 4 : 5);
        }
        line += field.values.empty() ? "-" : "";
        line += field.values.size() > shownOfList ? " ..." : "";
        alignCell(line, start, field);
    }
    line += '\n';
}

} // namespace sonomorph::cli
