#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Ixml.h"
#include "core/media/metadata/TagReaders.h"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

namespace sonomorph::metadata {
namespace {

void addSoundProperty(std::string_view name, std::string_view value, FieldCollector& fields) {
    if (name == "name") {
        fields.add(FieldOrigin::Tags, "title", value);
    } else if (name == "vendor") {
        fields.add(FieldOrigin::Tags, "publisher", value);
    } else if (name == "bankchain") {
        fields.add(FieldOrigin::Tags, "library", value);
    } else if (name == "types" || name == "modes" || name == "characters") {
        fields.add(FieldOrigin::Tags, "keywords", value);
    } else if (name != "tempo" || text::parseNumber(value) > 0.0) {
        fields.addIfKnown(FieldOrigin::Tags, name, value);
    }
}

void readXmlSoundInfo(std::string_view object, FieldCollector& fields) {
    const std::string xml = decoding::mendedIxml(object);
    pugi::xml_document document;
    document.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    const pugi::xml_node root = document.child("soundinfo");
    for (const pugi::xml_node& property : root.child("properties").children()) {
        addSoundProperty(property.name(), property.child_value(), fields);
    }
    for (const pugi::xml_node& bank : root.child("banks").children()) {
        addSoundProperty("bankchain", bank.child_value(), fields);
    }
    for (const pugi::xml_node& attribute : root.child("attributes").children()) {
        addSoundProperty("types", attribute.child_value("value"), fields);
    }
}

/// A SAX reader for the values of the outer map, so that a false size cannot cause an allocation.
class PackedSoundInfo final : public nlohmann::json_sax<nlohmann::json> {
public:
    explicit PackedSoundInfo(FieldCollector& fields) : fields_(fields) {}

    bool key(string_t& name) override {
        name_ = depth_ == 1 ? name : "";
        return true;
    }
    bool string(string_t& value) override {
        addSoundProperty(name_, value, fields_);
        return true;
    }
    bool number_float(number_float_t value, const string_t& /*text*/) override {
        addSoundProperty(name_, text::formatNumber(value), fields_);
        return true;
    }
    bool number_unsigned(number_unsigned_t value) override {
        return number_float(static_cast<double>(value), {});
    }
    bool start_object(std::size_t /*size*/) override { return ++depth_ < mostDepth; }
    bool start_array(std::size_t /*size*/) override { return ++depth_ < mostDepth; }
    bool end_object() override { return --depth_ > 0; }
    bool end_array() override { return --depth_ > 0; }
    bool null() override { return true; }
    bool boolean(bool /*value*/) override { return true; }
    bool number_integer(number_integer_t /*value*/) override { return true; }
    bool binary(binary_t& /*value*/) override { return true; }
    bool parse_error(std::size_t /*place*/, const std::string& /*token*/,
                     const nlohmann::json::exception& /*error*/) override {
        return false;
    }

private:
    static constexpr int mostDepth = 8;

    FieldCollector& fields_;
    std::string name_;
    int depth_ = 0;
};

/// Four texts, fixed fields, and then lists: the banks, and paths of tags such as `\:Drums\:Clap`.
void readCountedSoundInfo(std::string_view rest, FieldCollector& fields) {
    const auto takeCount = [&rest] {
        const std::uint64_t count = decoding::littleAt(rest, 0, 4);
        rest = decoding::part(rest, 4);
        return count;
    };
    const auto takeText = [&] {
        const std::uint64_t length = 2 * takeCount();
        const std::string_view units = decoding::part(rest, 0, length);
        rest = decoding::part(rest, length);
        return text::fromUtf16(units, std::endian::little);
    };
    rest = decoding::part(rest, 12);
    for (const char* name : {"name", "author", "vendor", "comment"}) {
        addSoundProperty(name, takeText(), fields);
    }
    rest = decoding::part(rest, 36);
    for (std::uint64_t count = takeCount(); count > 0 && !rest.empty(); --count) {
        addSoundProperty("bankchain", takeText(), fields);
    }
    for (std::uint64_t count = takeCount(); count > 0 && !rest.empty(); --count) {
        const std::string path = takeText();
        for (const std::string_view step : text::split(path, '\\')) {
            addSoundProperty("types", decoding::part(step, 1), fields);
        }
    }
}

} // namespace

void readSoundInfo(std::string_view description, std::string_view object, FieldCollector& fields) {
    if (description == "com.native-instruments.soundinfo") {
        readXmlSoundInfo(object, fields);
    } else if (description == "com.native-instruments.nks.soundinfo") {
        PackedSoundInfo reader(fields);
        nlohmann::json::sax_parse(object, &reader, nlohmann::json::input_format_t::msgpack, false);
    } else if (description == "com.native-instruments.nisound.soundinfo") {
        readCountedSoundInfo(object, fields);
    }
}

} // namespace sonomorph::metadata
