#include "core/media/metadata/Broadcast.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Ixml.h"

#include <pugixml.hpp>

#include <array>

namespace sonomorph::metadata {
namespace {

bool isNameCharacter(char each) {
    return text::isLower(each) || text::isUpper(each) || text::isDigit(each) || each == '_';
}

/// The key of a line such as `sSCENE=12`, without the recorder's lower-case prefix; or empty.
std::string_view recorderKey(std::string_view line) {
    const std::string_view key = line.substr(0, line.find('='));
    const bool isKey = key.size() > 2 && key.size() < line.size() && text::isLower(key[0]) &&
                       text::isUpper(key[1]) && std::ranges::all_of(key, isNameCharacter);
    return isKey ? key.substr(1) : "";
}

/// Adds each recorder line as its own field, and the remaining prose as the field `name`.
void addLines(FieldOrigin origin, std::string_view name, std::string_view text,
              FieldCollector& fields) {
    std::string lines(text.substr(0, text.find('\0')));
    std::ranges::replace(lines, '\r', '\n');
    std::string prose;
    for (std::string_view line : text::split(lines, '\n')) {
        line = text::trimmed(line);
        const std::string_view key = recorderKey(line);
        if (key.empty()) {
            prose.append(prose.empty() ? "" : " ").append(line);
        } else {
            fields.addIfKnown(origin, key.starts_with("TRK") ? "track_names" : key,
                              line.substr(key.size() + 2));
        }
    }
    fields.add(origin, name, prose);
}

void addChildren(FieldOrigin origin, const pugi::xml_node& parent, FieldCollector& fields) {
    for (const pugi::xml_node& child : parent.children()) {
        if (child.type() == pugi::node_element) {
            fields.add(origin, child.name(), child.text().get());
        } else {
            addLines(origin, "notes", child.value(), fields);
        }
    }
}

void addSteinberg(const pugi::xml_node& list, FieldCollector& fields) {
    for (const pugi::xml_node& attribute : list.children()) {
        fields.add(FieldOrigin::Tags, steinbergField(attribute.child_value("name")),
                   attribute.child_value("value"));
    }
}

} // namespace

std::string_view steinbergField(std::string_view attribute) {
    constexpr auto names = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"MediaComment", "comment"},
         {"MediaLibrary", "library"},
         {"MediaCategoryPost", "category"},
         {"MusicalCategory", "subcategory"},
         {"MusicalInstrument", "keywords"},
         {"SmfSongName", "title"},
         {"MediaRecordingLocation", "location"},
         {"MediaRecordingMethod", "microphone"}});
    const auto* found = std::ranges::find(names, attribute, &decltype(names)::value_type::first);
    return found == names.end() ? "" : found->second;
}

void readBext(std::string_view chunk, FieldCollector& fields) {
    addLines(FieldOrigin::Bext, "description", decoding::part(chunk, 0, 256), fields);
    fields.add(FieldOrigin::Bext, "originator", decoding::part(chunk, 256, 32));
    fields.add(FieldOrigin::Bext, "date", decoding::part(chunk, 320, 10));
    if (const std::uint64_t frames = decoding::littleAt(chunk, 338, 8); frames > 0) {
        fields.add(FieldOrigin::Bext, "time_reference", std::to_string(frames));
    }
}

void readIxml(std::string_view chunk, FieldCollector& fields) {
    const std::string xml = decoding::mendedIxml(chunk);
    pugi::xml_document document;
    // After an error, the document holds all that came before it.
    document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    const pugi::xml_node root = document.child("bwfxml");
    for (const pugi::xml_node& node : root.empty() ? document.children() : root.children()) {
        const std::string_view name = node.name();
        if (name == "user" || name == "aswg") {
            addChildren(name == "user" ? FieldOrigin::IxmlUser : FieldOrigin::Aswg, node, fields);
        } else if (name == "bext") {
            addLines(FieldOrigin::Tags, "description", node.child_value("bwf_description"), fields);
        } else if (name == "track_list") {
            for (const pugi::xml_node& track : node.children("track")) {
                fields.add(FieldOrigin::Ixml, "track_names", track.child_value("name"));
            }
        } else if (name == "location") {
            fields.add(FieldOrigin::Ixml, name, node.child_value("location_name"));
        } else if (name == "steinberg") {
            addSteinberg(node.child("attr_list"), fields);
        } else {
            fields.addIfKnown(FieldOrigin::Ixml, name, node.text().get());
        }
    }
}

} // namespace sonomorph::metadata
