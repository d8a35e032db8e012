#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Ixml.h"
#include "core/media/metadata/TagReaders.h"

#include <pugixml.hpp>

#include <array>
#include <cmath>

namespace sonomorph::metadata {
namespace {

/// Strips the namespace prefix, which writers choose freely and our names do not need.
std::string_view localName(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

std::string_view xmpField(std::string_view property) {
    constexpr auto names = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"title", "title"},         {"description", "description"},
        {"subject", "keywords"},    {"Keywords", "keywords"},
        {"creator", "artist"},      {"publisher", "publisher"},
        {"rights", "copyright"},    {"copyright", "copyright"},
        {"comment", "notes"},       {"logComment", "notes"},
        {"artist", "artist"},       {"albumArtist", "album_artist"},
        {"album", "album"},         {"composer", "composer"},
        {"engineer", "engineer"},   {"genre", "genre"},
        {"instrument", "keywords"}, {"key", "key"},
        {"tempo", "tempo"},         {"scene", "scene"},
        {"takeNumber", "take"},     {"tapeName", "tape"},
        {"projectName", "project"}, {"shotLocation", "location"},
        {"shotName", "notes"},      {"CreatorTool", "software"},
    });
    for (const auto& [theirs, ours] : names) {
        if (theirs == localName(property)) {
            return ours;
        }
    }
    return {};
}

pugi::xml_node childCalled(const pugi::xml_node& parent, std::string_view name) {
    return parent.find_child(
        [name](const pugi::xml_node& child) { return localName(child.name()) == name; });
}

/// A structure's members are its own children, or those of a nested `Description`.
pugi::xml_node membersOf(const pugi::xml_node& structure) {
    const pugi::xml_node description = childCalled(structure, "Description");
    return description.empty() ? structure : description;
}

/// A simple member may be an attribute or an element.
std::string_view memberText(const pugi::xml_node& members, std::string_view name) {
    const pugi::xml_attribute attribute = members.find_attribute(
        [name](const pugi::xml_attribute& each) { return localName(each.name()) == name; });
    return attribute.empty() ? childCalled(members, name).child_value() : attribute.value();
}

/// A rate is written "f48000", or "f30000s1001" for a fraction.
double ticksPerS(std::string_view rate) {
    const std::vector<std::string_view> parts =
        text::split(rate.substr(rate.starts_with('f') ? 1 : 0), 's');
    return text::parseNumber(parts[0]).value_or(NAN) /
           (parts.size() > 1 ? text::parseNumber(parts[1]).value_or(NAN) : 1);
}

/// A time may carry its own rate, which overrides the track's.
double xmpSeconds(std::string_view time, std::string_view trackRate) {
    const std::size_t at = time.find('f');
    return text::parseNumber(time.substr(0, at)).value_or(NAN) /
           ticksPerS(at == std::string_view::npos ? trackRate : time.substr(at));
}

void addTrackMarkers(const pugi::xml_node& track, MarkerCollector& markers) {
    const std::string_view rate = memberText(track, "frameRate");
    const std::string_view type = memberText(track, "trackType");
    if (type == "Speech" || type == "Beat") {
        return;
    }
    for (const pugi::xml_node& item : childCalled(track, "markers").first_child().children()) {
        const pugi::xml_node marker = membersOf(item);
        const double startS = xmpSeconds(memberText(marker, "startTime"), rate);
        const double lengthS = xmpSeconds(memberText(marker, "duration"), rate);
        const std::string_view name = memberText(marker, "name");
        markers.add(MarkerOrigin::Xmp, startS, startS + (lengthS > 0 ? lengthS : 0),
                    name.empty() ? memberText(marker, "comment") : name);
    }
}

void addProperty(const pugi::xml_node& property, Collectors& found) {
    const pugi::xml_node list = property.first_child();
    if (localName(property.name()) == "Tracks") {
        for (const pugi::xml_node& track : list.children()) {
            addTrackMarkers(membersOf(track), found.markers);
        }
    } else if (const std::string_view name = xmpField(property.name()); !name.empty()) {
        found.fields.add(FieldOrigin::Xmp, name, property.child_value());
        for (const pugi::xml_node& item : list.children()) {
            // The other alternatives are translations.
            const bool isOther = localName(list.name()) == "Alt" && item != list.first_child();
            found.fields.add(FieldOrigin::Xmp, isOther ? "keywords" : name,
                             isOther && std::string_view(item.child_value()) ==
                                            list.first_child().child_value()
                                 ? ""
                                 : item.child_value());
        }
    }
}

} // namespace

void readXmp(std::string_view packet, Collectors& found) {
    const std::string xml = text::decodeText(packet.substr(0, 4 * decoding::mostXmlBytes));
    pugi::xml_document document;
    // After an error, the document holds all that came before it.
    document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    const pugi::xml_node root = document.find_node(
        [](const pugi::xml_node& node) { return localName(node.name()) == "RDF"; });
    for (const pugi::xml_node& description : root.children()) {
        for (const pugi::xml_attribute& attribute : description.attributes()) {
            if (const std::string_view name = xmpField(attribute.name()); !name.empty()) {
                found.fields.add(FieldOrigin::Xmp, name, attribute.value());
            }
        }
        for (const pugi::xml_node& property : description.children()) {
            addProperty(property, found);
        }
    }
}

} // namespace sonomorph::metadata
