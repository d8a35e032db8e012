#pragma once

#include "core/metadata/Metadata.h"

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

/// The most that is read of one tag or chunk. Pictures can make them large.
inline constexpr std::size_t mostTagBytes = 16'000'000;

/// Where a field was found, the most trusted first.
enum class FieldOrigin { IxmlUser, Aswg, Ixml, Bext, Tags, OldTags, FileName };

/// Text up to its first NUL as valid UTF-8 on one line, trimmed, and cut to `mostBytes`.
std::string cleanText(std::string_view bytes, std::size_t mostBytes);

/// Gathers what the many kinds of tag say, under one set of names.
class FieldCollector {
public:
    /// `name` may be any format's name for the field, in any letter case. An unknown name is kept
    /// as it is, and one of an encoder's technical notes is dropped.
    void add(FieldOrigin origin, std::string_view name, std::string_view value);

    /// For formats whose other names would mean nothing to a reader.
    void addIfKnown(FieldOrigin origin, std::string_view name, std::string_view value);

    /// Each field from its most trusted origin. Keywords, notes and comments from all origins are
    /// joined, and a description that loses to another becomes a comment.
    std::map<std::string, std::string> fields() const;

private:
    struct Entry {
        FieldOrigin origin;
        std::string name;
        std::string value;
    };
    std::vector<Entry> entries_;
};

} // namespace sonomorph::metadata
