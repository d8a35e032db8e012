#include "core/base/table/Table.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <span>

namespace sonomorph::table {
namespace {

/// Normalises a number: an ASCII minus, no plus sign, and an apostrophe for a thousands space.
std::string inAscii(std::string_view cell) {
    std::string text;
    for (const char32_t character :
         text::toCharacters(cell.substr(cell.starts_with('+') ? 1 : 0))) {
        if (std::u32string_view(U" \u00A0\u2009\u202F’").find(character) != std::string::npos) {
            text += '\'';
        } else {
            text::appendUtf8(text, character == U'−' ? U'-' : character);
        }
    }
    return text;
}

/// Whether `mark` groups the digits in thousands, as in 12,345,678.
bool isGrouped(std::string_view whole, char mark) {
    const std::vector<std::string_view> groups =
        text::split(whole.substr(whole.starts_with('-') ? 1 : 0), mark);
    const auto isFull = [](std::string_view group) {
        return group.size() == 3 && text::parseWhole(group);
    };
    return groups.size() > 1 && groups[0].size() <= 3 && text::parseWhole(groups[0]) &&
           !groups[0].starts_with('0') && std::all_of(groups.begin() + 1, groups.end(), isFull);
}

std::optional<double> valueWith(std::string_view text, char decimalMark) {
    const std::size_t markAt = std::min(text.find(decimalMark), text.size());
    std::string plain(text.substr(0, markAt));
    for (const char mark : {'.', ',', '\''}) {
        if (isGrouped(plain, mark)) {
            std::erase(plain, mark);
        }
    }
    if (plain.find('.') != std::string::npos) {
        return std::nullopt;
    }
    if (markAt < text.size()) {
        plain.append(".").append(text.substr(markAt + 1));
    }
    double value = 0;
    const char* end = plain.data() + plain.size();
    const std::from_chars_result read = std::from_chars(plain.data(), end, value);
    const bool isNumber = read.ec == std::errc() && read.ptr == end && std::isfinite(value);
    return isNumber ? std::optional(value) : std::nullopt;
}

/// Whether one of the cells of the column can only be read with this decimal mark.
bool columnUses(std::span<const TableRow> rows, std::size_t column, char decimalMark) {
    return std::ranges::any_of(rows, [&](const TableRow& row) {
        const std::string text = inAscii(row.cells[column]);
        return valueWith(text, decimalMark) && !valueWith(text, decimalMark == ',' ? '.' : ',');
    });
}

} // namespace

Result<double> Table::number(const TableRow& row, std::size_t column) const {
    const std::string text = inAscii(row.cells[column]);
    const std::optional<double> withPoint = valueWith(text, '.');
    const std::optional<double> withComma = valueWith(text, ',');
    const auto failure = [&](const std::string& cause) {
        return Failure{"line " + std::to_string(row.line) + " has \"" + row.cells[column] +
                       "\" under \"" + columns_[column] + "\", which " + cause};
    };
    if (!withPoint && !withComma) {
        return failure("is not a number");
    }
    if (!withPoint || !withComma || *withPoint == *withComma) {
        return withPoint ? *withPoint : *withComma;
    }

    // 1,234 or 1.234: the rest of the column decides.
    if (columnUses(firstRows_, column, '.')) {
        return *withPoint;
    }
    if (columnUses(firstRows_, column, ',')) {
        return *withComma;
    }
    if (text.find('.') != std::string::npos) {
        return *withPoint;
    }
    if (separator_ == ';') {
        return *withComma;
    }
    return failure("may hold thousands or decimals; write it with a point or without the comma");
}

} // namespace sonomorph::table
