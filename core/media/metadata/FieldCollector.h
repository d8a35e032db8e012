#pragma once

#include "core/media/metadata/Metadata.h"

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

/// Where a field was found, the most trusted first.
enum class FieldOrigin { IxmlUser, Aswg, Ixml, Bext, Tags, Xmp, OldTags, FileName };

/// The canonical name of a field, from any format's or the user's spelling. Empty for no field.
std::string fieldNameOf(std::string_view name);

/// Gathers what the many kinds of tag say, under one set of names.
class FieldCollector {
public:
    /// `name` may be any format's name for the field, in any letter case. Unknown names are kept,
    /// except for an encoder's technical notes. `value` is raw text.
    void add(FieldOrigin origin, std::string_view name, std::string_view value);

    /// Like `add`, but drops unknown names, which in some formats mean nothing to a reader.
    void addIfKnown(FieldOrigin origin, std::string_view name, std::string_view value);

    /// Each field from its most trusted origin. Keywords, notes and comments from all origins are
    /// joined, and a description that loses to another becomes a comment. `codePage` is as for
    /// `cleanTexts`.
    std::map<std::string, std::string> fields(int codePage = 0) const;

private:
    struct Entry {
        FieldOrigin origin;
        std::string name;
        std::string value;
        bool isLegacy = false; ///< was not UTF-8
    };

    /// The entries in UTF-8, with lossy code page copies replaced by their Unicode versions.
    std::vector<Entry> cleanEntries(int codePage) const;

    std::vector<Entry> entries_;
};

} // namespace sonomorph::metadata
