#include "app/cli/frame/Json.h"

#include "app/cli/frame/Output.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/base/text/Printable.h"

#include <array>
#include <cassert>
#include <cmath>

namespace sonomorph::cli {

Json::Json(double value) : text_(std::isfinite(value) ? text::formatNumber(value) : "null") {}

Json::Json(float value) : text_(std::isfinite(value) ? text::formatNumber(value) : "null") {}

Json::Json(std::string_view text) : text_("\"") {
    for (const char32_t character : text::toCharacters(text)) {
        if (text::steersDisplay(character)) {
            const std::array<char, 2> unit{static_cast<char>(character >> 8U),
                                           static_cast<char>(character)};
            text_ += "\\u" + text::formatHex({unit.data(), unit.size()});
        } else {
            text_ += character == '"' || character == '\\' ? "\\" : "";
            text::appendUtf8(text_, character);
        }
    }
    text_ += '"';
}

Json& Json::add(std::string_view key, const Json& value) {
    assert(text_.front() == '{');
    insert(Json(key).text_ + ":" + value.text_);
    return *this;
}

Json& Json::addPath(const std::filesystem::path& path) {
    add("path", system::textOf(path));
    if (text::repairUtf8(system::textOf(path)) != system::textOf(path)) {
        add("path_hex", text::formatHex(system::textOf(path)));
    }
    return *this;
}

Json& Json::append(const Json& value) {
    assert(text_.front() == '[');
    insert(value.text_);
    return *this;
}

Json Json::fromText(std::string text) {
    Json value;
    value.text_ = std::move(text);
    return value;
}

void Json::insert(std::string_view item) {
    const char closing = text_.back();
    text_.pop_back();
    text_.append(text_.size() > 1 ? "," : "").append(item).push_back(closing);
}

void printJson(const Json& value) {
    printLine(value.text());
}

} // namespace sonomorph::cli
