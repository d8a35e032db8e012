#pragma once

#include <concepts>
#include <filesystem>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>

namespace sonomorph::cli {

/// A serialised JSON value. NaN and infinity become null, and invalid UTF-8 is repaired.
class Json {
public:
    Json() : text_("null") {}
    Json(double value);
    Json(float value);
    Json(std::string_view text);
    Json(const std::string& text) : Json(std::string_view(text)) {}
    Json(const char* text) : Json(std::string_view(text)) {}

    template <std::integral Whole>
    Json(Whole value) : text_(std::to_string(value)) {
        if constexpr (std::is_same_v<Whole, bool>) {
            text_ = value ? "true" : "false";
        }
    }

    template <class Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

    static Json object() { return fromText("{}"); }
    static Json array() { return fromText("[]"); }

    static Json array(const std::ranges::range auto& values) {
        Json list = array();
        for (const auto& value : values) {
            list.append(value);
        }
        return list;
    }

    /// Adds a member to an object. Members keep their order.
    Json& add(std::string_view key, const Json& value);

    /// Adds "path" and, if it is not valid UTF-8, "path_hex" with its exact bytes.
    Json& addPath(const std::filesystem::path& path);

    /// Adds an element to an array.
    Json& append(const Json& value);

    const std::string& text() const { return text_; }

private:
    static Json fromText(std::string text);
    void insert(std::string_view item);

    std::string text_;
};

/// Writes a value as one line of standard output.
void printJson(const Json& value);

} // namespace sonomorph::cli
