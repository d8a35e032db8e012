#include "app/cli/export/Formats.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"

#include <cmath>

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

using Attributes = std::vector<std::pair<std::string_view, std::string>>;

std::string escaped(std::string_view bytes) {
    std::string text;
    for (const char32_t character : text::toCharacters(bytes)) {
        if (std::u32string_view(U"<>&\"\t\n\r").find(character) != std::u32string_view::npos) {
            text += "&#" + std::to_string(character) + ";";
        } else {
            // XML forbids these characters, even when escaped.
            const bool banned = character < U' ' || character == 0xFFFE || character == 0xFFFF;
            text::appendUtf8(text, banned ? U'\uFFFD' : character);
        }
    }
    return text;
}

/// Writes indented elements. An attribute without a value is left out.
class XmlWriter {
public:
    explicit XmlWriter(std::size_t depth) : depth_(depth) {}

    void open(std::string_view tag, const Attributes& attributes = {}) {
        begin(tag, attributes);
        text_ += '>';
        open_.emplace_back(tag);
    }

    void close() {
        const std::string tag = open_.back();
        open_.pop_back();
        indent();
        text_ += "</" + tag + ">";
    }

    void leaf(std::string_view tag, std::string_view content, const Attributes& attributes = {}) {
        begin(tag, attributes);
        text_ += content.empty() ? "/>" : ">" + escaped(content) + "</" + std::string(tag) + ">";
    }

    const std::string& text() const { return text_; }

private:
    void indent() { text_.append(text_.empty() ? "" : "\n").append(depth_ + open_.size(), ' '); }

    void begin(std::string_view tag, const Attributes& attributes) {
        indent();
        text_.append("<").append(tag);
        for (const auto& [name, value] : attributes) {
            if (!value.empty()) {
                text_.append(" ").append(name).append("=\"").append(escaped(value)).append("\"");
            }
        }
    }

    std::size_t depth_;
    std::vector<std::string> open_;
    std::string text_;
};

Attributes spanAttributes(TimeSpan span) {
    return {{"start_s", text::formatNumber(span.startS)}, {"end_s", text::formatNumber(span.endS)}};
}

void writePart(XmlWriter& xml, std::string_view tag, const analysis::Part& part) {
    xml.open(tag, spanAttributes(part.span));
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        if (const std::optional<morphology::Verdict>& verdict = part.shape.verdicts[info.profile]) {
            const bool hasPeriod =
                info.profile == morphology::Profile::Iteration && part.shape.periodS;
            xml.leaf("sonomorph:Profile", info.classes[verdict->classIndex].name,
                     {{"name", std::string(info.name)},
                      {"confidence", text::formatNumber(verdict->confidence)},
                      {"strength", text::formatNumber(verdict->strength)},
                      {"period_s", hasPeriod ? text::formatNumber(*part.shape.periodS) : ""}});
        }
    }
    xml.close();
}

void writeDescriptors(XmlWriter& xml, std::span<const float> values) {
    const std::span<const descriptors::SummaryKey> keys = descriptors::summaryKeys();
    const descriptors::Descriptor* current = nullptr;
    for (std::size_t index = 0; index < keys.size(); ++index) {
        if (!std::isfinite(values[index])) {
            continue;
        }
        const descriptors::Descriptor* descriptor = keys[index].descriptor;
        if (descriptor != current) {
            if (current != nullptr) {
                xml.close();
            }
            xml.open(descriptor->xmlTag.empty() ? "sonomorph:Descriptor" : descriptor->xmlTag,
                     {{"name", descriptor->name}, {"unit", std::string(descriptor->unit)}});
            current = descriptor;
        }
        std::string tag(keys[index].statistic.empty() ? "scalar" : keys[index].statistic);
        tag.front() = static_cast<char>(tag.front() - 'a' + 'A');
        xml.leaf(tag, text::formatNumber(values[index]));
    }
    if (current != nullptr) {
        xml.close();
    }
}

std::string record(const ExportedSound& sound) {
    const analysis::Analysis& analysis = sound.details.analysis;
    const db::Annotations& annotations = sound.details.annotations;
    XmlWriter xml(2);
    xml.open("Audio");
    xml.open("MediaLocator");
    xml.leaf("MediaUri", system::fileUri(sound.details.path));
    xml.close();
    xml.leaf("sonomorph:File", system::textOf(sound.details.path),
             {{"duration_s", text::formatNumber(analysis.durationS)},
              {"sample_rate", std::to_string(analysis.format.sampleRateHz)},
              {"channels", std::to_string(analysis.format.channels)},
              {"format", analysis.format.name},
              {"rating", annotations.rating > 0 ? std::to_string(annotations.rating) : ""},
              {"favourite", annotations.favourite ? "true" : ""}});
    xml.leaf("sonomorph:Match", text::formatNumber(sound.score), spanAttributes(sound.match.span));
    for (const auto& [name, value] : analysis.metadata.fields) {
        xml.leaf("sonomorph:Metadata", value, {{"name", name}});
    }
    for (const std::string& tag : annotations.tags) {
        xml.leaf("sonomorph:Tag", tag);
    }
    for (const std::string& collection : annotations.collections) {
        xml.leaf("sonomorph:Collection", collection);
    }
    writePart(xml, "sonomorph:Whole", analysis.whole);
    for (const analysis::Part& event : analysis.events) {
        writePart(xml, "sonomorph:Event", event);
    }
    writeDescriptors(xml, analysis.descriptors);
    xml.close();
    return xml.text();
}

} // namespace

ExportFormat xmlFormat() {
    return {R"(<?xml version="1.0" encoding="UTF-8"?>
<Mpeg7 xmlns="urn:mpeg:mpeg7:schema:2001" xmlns:mpeg7="urn:mpeg:mpeg7:schema:2001"
       xmlns:cuidado="urn:sonomorph:cuidado" xmlns:sonomorph="urn:sonomorph:export">
 <Description>)",
            record, " </Description>\n</Mpeg7>"};
}

} // namespace sonomorph::cli
