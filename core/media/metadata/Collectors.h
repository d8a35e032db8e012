#pragma once

#include "core/media/metadata/FieldCollector.h"
#include "core/media/metadata/MarkerCollector.h"

namespace sonomorph::metadata {

/// All that the readers of one file have found.
struct Collectors {
    FieldCollector fields;
    MarkerCollector markers;
    int codePage = 0; ///< for text that is not UTF-8; 0 if the file names none

    /// For tags with free-form names, which may be fields or markers.
    void addTag(std::string_view name, std::string_view value) {
        if (!markers.addTag(name, value)) {
            fields.add(FieldOrigin::Tags, name, value);
        }
    }
};

} // namespace sonomorph::metadata
