#pragma once

#include "core/media/metadata/Metadata.h"

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

/// Where a field was found, the most trusted first.
enum class FieldOrigin { IxmlUser, Aswg, Ixml, Bext, Tags, Xmp, OldTags, FileName };

/// The one name of a field that any format, or the user, spells so. Empty if it is no field.
std::string fieldNameOf(std::string_view name);

/// Gathers what the many kinds of tag say, under one set of names.
class FieldCollector {
public:
    /// `name` may be any format's name for the field, in any letter case. An unknown name is kept
    /// as it is, and one of an encoder's technical notes is dropped. `value` is raw text.
    void add(FieldOrigin origin, std::string_view name, std::string_view value);

    /// For formats whose other names would mean nothing to a reader.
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

    /// In UTF-8, and without what a better copy makes needless.
    std::vector<Entry> cleanEntries(int codePage) const;

    std::vector<Entry> entries_;
};

} // namespace sonomorph::metadata
