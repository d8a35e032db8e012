#include "core/media/rendering/IxmlWriter.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Printable.h"
#include "core/media/decoding/Ixml.h"
#include "core/media/metadata/Broadcast.h"

#include <pugixml.hpp>

#include <algorithm>
#include <sstream>
#include <utility>

namespace sonomorph::rendering {
namespace {

using Node = pugi::xml_node;

std::string inCapitals(std::string name) {
    for (char& letter : name) {
        letter = text::isLower(letter) ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    return name;
}

Node childOf(const Node& parent, std::string_view name) {
    return parent.find_child(
        [name](const Node& child) { return inCapitals(child.name()) == name; });
}

Node ensureChild(Node parent, const char* name) {
    const Node child = childOf(parent, name);
    return child.empty() ? parent.append_child(name) : child;
}

void setText(const Node& node, const std::string& value) {
    node.text().set(text::printable(value, U"\n\t").c_str());
}

void removeChildren(Node parent, const std::function<bool(const Node&)>& isUnwanted) {
    for (Node child = parent.first_child(); !child.empty();) {
        const Node current = std::exchange(child, child.next_sibling());
        if (isUnwanted(current)) {
            parent.remove_child(current);
        }
    }
}

/// Removes unprintable characters, which other XML parsers may reject.
class Tidier final : public pugi::xml_tree_walker {
public:
    explicit Tidier(bool restoresCapitals) : restoresCapitals_(restoresCapitals) {}

    bool for_each(Node& node) override {
        node.set_value(text::printable(node.value(), U"\r\n\t").c_str());
        if (restoresCapitals_) {
            node.set_name(inCapitals(node.name()).c_str());
        }
        return true;
    }

private:
    bool restoresCapitals_;
};

Node loadIxml(const Provenance& provenance, pugi::xml_document& document) {
    const std::string chunk = provenance.chunk("ixml");
    const std::string_view xml = text::trimmed(chunk);
    const bool isSound =
        xml.size() <= decoding::mostXmlBytes && text::isUtf8(xml) &&
        document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!isSound) {
        const std::string mended = decoding::mendedIxml(chunk);
        document.load_buffer(mended.data(), mended.size(), pugi::parse_default,
                             pugi::encoding_utf8);
    }
    Tidier tidier(!isSound);
    document.traverse(tidier);
    const Node root = ensureChild(document, "BWFXML");
    removeChildren(document, [&root](const Node& node) { return node != root; });
    if (childOf(root, "IXML_VERSION").empty()) {
        setText(Node(root).prepend_child("IXML_VERSION"), "2.10");
    }
    return root;
}

void updateTimes(const Node& root, const Provenance& provenance, std::uint64_t timeReference) {
    const std::string rate = std::to_string(provenance.format.sampleRateHz);
    const std::string high = std::to_string(timeReference >> 32U);
    const std::string low = std::to_string(timeReference & UINT32_MAX);
    const Node speed = childOf(root, "SPEED");
    setText(childOf(speed, "FILE_SAMPLE_RATE"), rate);
    setText(childOf(speed, "AUDIO_BIT_DEPTH"), std::to_string(provenance.format.bitDepth));
    setText(childOf(speed, "TIMESTAMP_SAMPLE_RATE"), rate);
    setText(childOf(speed, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI"), high);
    setText(childOf(speed, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO"), low);
    setText(childOf(childOf(root, "BEXT"), "BWF_TIME_REFERENCE_HIGH"), high);
    setText(childOf(childOf(root, "BEXT"), "BWF_TIME_REFERENCE_LOW"), low);
}

void dropWhatNoLongerHolds(Node root, const Provenance& provenance) {
    if (!provenance.hasSameTimeline) {
        root.remove_child(childOf(root, "SYNC_POINT_LIST"));
    }
    if (provenance.hasSameSamples) {
        return;
    }
    const Node history = ensureChild(root, "HISTORY");
    setText(ensureChild(history, "PARENT_FILENAME"), provenance.sourceName);
    if (const Node uid = childOf(root, "FILE_UID")) {
        setText(ensureChild(history, "PARENT_UID"), uid.text().get());
    }
    for (const char* name : {"FILE_UID", "FILE_SET", "LOUDNESS"}) {
        root.remove_child(childOf(root, name));
    }
    removeChildren(childOf(root, "BEXT"), [](const Node& node) {
        const std::string name = inCapitals(node.name());
        return name == "BWF_UMID" || name.starts_with("BWF_LOUDNESS") ||
               name.starts_with("BWF_MAX");
    });
}

std::string functionOf(const audio::ChannelLayout& layout, std::size_t place) {
    const audio::Channel channel = layout.channels[place];
    std::string name(audio::shortName(channel));
    if (channel == audio::Channel::Left || channel == audio::Channel::Right) {
        return channel == audio::Channel::Left ? "LEFT" : "RIGHT";
    }
    if (channel == audio::Channel::Mid || channel == audio::Channel::Side) {
        return name + "-MID_SIDE";
    }
    const std::size_t component = std::string_view("WYZX").find(name);
    const bool isAcn = layout.ambisonics != audio::Ambisonics::Fuma && name.size() == 1 &&
                       component != std::string_view::npos;
    return isAcn ? "ACN" + std::to_string(component) + "-FOA" : name;
}

std::map<std::size_t, std::string> trackNamesIn(const Node& list) {
    std::map<std::size_t, std::string> names;
    for (const Node& track : list.children()) {
        if (inCapitals(track.name()) == "TRACK") {
            const std::string_view number = childOf(track, "INTERLEAVE_INDEX").text().get();
            const std::size_t place =
                text::parseWhole(text::trimmed(number)).value_or(names.size() + 1) - 1;
            names[place] = childOf(track, "NAME").text().get();
        }
    }
    return names;
}

void updateTracks(Node root, const Provenance& provenance) {
    Node list = childOf(root, "TRACK_LIST");
    if (provenance.hasSameChannels && (!list.empty() || provenance.isLayoutInFormat)) {
        return;
    }
    std::map<std::size_t, std::string> names = trackNamesIn(list);
    for (std::size_t place = 0; place < provenance.splitTrackNames.size(); ++place) {
        names[place] = provenance.splitTrackNames[place];
    }
    root.remove_child(list);
    list = root.append_child("TRACK_LIST");
    const std::size_t count = provenance.layout.channels.size();
    setText(list.append_child("TRACK_COUNT"), std::to_string(count));
    for (std::size_t place = 0; place < count; ++place) {
        Node track = list.append_child("TRACK");
        const std::size_t origin = provenance.origins.empty() ? place : provenance.origins[place];
        setText(track.append_child("CHANNEL_INDEX"), std::to_string(origin + 1));
        setText(track.append_child("INTERLEAVE_INDEX"), std::to_string(place + 1));
        if (!provenance.origins.empty() && !names[origin].empty()) {
            setText(track.append_child("NAME"), names[origin]);
        }
        if (const std::string function = functionOf(provenance.layout, place);
            count > 1 && !function.empty()) {
            setText(track.append_child("FUNCTION"), function);
        }
    }
}

/// The element name for a field, as Universal Category System tools spell it.
std::string elementFor(const std::string& field) {
    const std::map<std::string, std::string> spellings{
        {"category_id", "CATID"},         {"effect_name", "FXNAME"},
        {"title", "TRACKTITLE"},          {"creator_id", "CREATORID"},
        {"source_id", "SOURCEID"},        {"user_category", "USERCATEGORY"},
        {"user_data", "USERDATA"},        {"vendor_category", "VENDORCATEGORY"},
        {"perspective", "MICPERSPECTIVE"}};
    if (spellings.contains(field)) {
        return spellings.at(field);
    }
    std::string name = inCapitals(field);
    std::ranges::replace_if(
        name,
        [](char each) {
            return static_cast<unsigned char>(each) < 0x80 && !text::isUpper(each) &&
                   !text::isDigit(each);
        },
        '_');
    return text::isUpper(name[0]) ? name : '_' + name;
}

std::string textOf(const pugi::xml_document& document) {
    std::ostringstream stream;
    stream << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    document.save(stream, "\t", pugi::format_default | pugi::format_no_declaration);
    return stream.str();
}

/// Removes every old value of an edited field, so that all readers see the new one.
void dropEditedFields(const Node& root, const Provenance& provenance) {
    const auto isEdited = [&provenance](std::string_view name) {
        const std::string field = metadata::fieldNameOf(name);
        // Readers fall back on the comment if the description is removed, so it goes too.
        return provenance.isEdited(field) ||
               (field == "comment" && !provenance.fields.contains(field) &&
                provenance.isEdited("description"));
    };
    for (const Node& parent :
         {root, childOf(root, "USER"), childOf(root, "ASWG"), childOf(root, "BEXT")}) {
        removeChildren(parent, [&](const Node& node) { return isEdited(node.name()); });
    }
    removeChildren(childOf(childOf(root, "STEINBERG"), "ATTR_LIST"), [&](const Node& attribute) {
        return isEdited(metadata::steinbergField(childOf(attribute, "NAME").text().get()));
    });
}

} // namespace

std::string ixmlOf(const Provenance& provenance, std::string_view bext,
                   std::uint64_t timeReference) {
    pugi::xml_document document;
    const Node root = loadIxml(provenance, document);
    dropEditedFields(root, provenance);
    dropWhatNoLongerHolds(root, provenance);
    updateTimes(root, provenance, timeReference);
    updateTracks(root, provenance);

    metadata::FieldCollector collector;
    metadata::readBext(bext, collector);
    metadata::readIxml(textOf(document), collector);
    Fields written = collector.fields();
    for (const auto& [field, value] : provenance.fields) {
        const bool isTheUsers =
            provenance.isEdited(field) || !provenance.own.fields.contains(field);
        if (field != "time_reference" && field != "track_names" &&
            (written[field] != value || isTheUsers)) {
            Node user = ensureChild(root, "USER");
            removeChildren(user, [&name = field](const Node& node) {
                return metadata::fieldNameOf(node.name()) == name;
            });
            setText(user.append_child(elementFor(field).c_str()), value);
        }
    }
    return textOf(document);
}

std::uint64_t ixmlTimestampOf(const Provenance& provenance) {
    pugi::xml_document document;
    const Node speed = childOf(loadIxml(provenance, document), "SPEED");
    const auto half = [&speed](const std::string& which) {
        const Node node = childOf(speed, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_" + which);
        return text::parseWhole(text::trimmed(node.text().get())).value_or(0);
    };
    return (half("HI") << 32U) + half("LO");
}

} // namespace sonomorph::rendering
