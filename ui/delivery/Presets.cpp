#include "ui/delivery/Presets.h"

#include "core/media/decoding/Limits.h"
#include "core/media/rendering/Naming.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {
namespace {

QVariantMap toSettings(const Preset& preset) {
    const rendering::Recipe& recipe = preset.recipe;
    QVariantList channels;
    for (const std::size_t place : recipe.channels) {
        channels << static_cast<uint>(place);
    }
    QVariantMap map{{"name", preset.name},
                    {"handles", recipe.handlesS},
                    {"channels", channels},
                    {"fold", static_cast<int>(recipe.fold)},
                    {"reversed", recipe.reversed},
                    {"semitones", recipe.semitones},
                    {"rate", recipe.rateHz},
                    {"fadeIn", recipe.fadeInS},
                    {"fadeOut", recipe.fadeOutS},
                    {"gain", recipe.gainDb},
                    {"depth", static_cast<int>(recipe.depth)},
                    {"template", toQString(recipe.nameTemplate)}};
    if (recipe.loudnessLufs) {
        map["loudness"] = *recipe.loudnessLufs;
    }
    return map;
}

/// Values out of range are treated as unset.
Preset presetFrom(const QVariantMap& map) {
    using namespace rendering;
    using chain::Fold;
    const auto number = [&map](const char* key, double least, double most) {
        const double value = map.value(key).toDouble();
        return value >= least && value <= most ? value : 0;
    };
    Recipe recipe{
        .handlesS = number("handles", 0, longestHandleS),
        .fold = static_cast<Fold>(number("fold", 0, static_cast<int>(Fold::Mono))),
        .reversed = map.value("reversed").toBool(),
        .semitones = number("semitones", lowestSemitones, highestSemitones),
        .rateHz = static_cast<int>(number("rate", decoding::lowestRateHz, decoding::highestRateHz)),
        .fadeInS = number("fadeIn", 0, longestFadeS),
        .fadeOutS = number("fadeOut", 0, longestFadeS),
        .gainDb = number("gain", -mostGainDb, mostGainDb),
        .depth = static_cast<Depth>(number("depth", 0, static_cast<int>(Depth::Float32)))};
    for (const QVariant& place : map.value("channels").toList()) {
        recipe.channels.push_back(place.toUInt());
    }
    if (map.contains("loudness")) {
        recipe.loudnessLufs = number("loudness", lowestLufs, 0);
    }
    const std::string pattern = map.value("template").toString().toStdString();
    recipe.nameTemplate = whyNoTemplate(pattern) ? "" : pattern;
    return {map.value("name").toString(), recipe};
}

} // namespace

Presets::Presets() {
    using namespace rendering;
    using chain::Fold;
    presets_ = {
        {tr("As the source"), {}},
        {tr("48 kHz, 24 bits"), {.rateHz = 48000, .depth = Depth::Bits24}},
        {tr("48 kHz, 24 bits, mono, −23 LUFS"),
         {.fold = Fold::Mono, .rateHz = 48000, .loudnessLufs = -23, .depth = Depth::Bits24}},
        {tr("48 kHz, 24 bits, fades, −23 LUFS, UCS names"),
         {.rateHz = 48000,
          .fadeInS = 0.002,
          .fadeOutS = 0.05,
          .loudnessLufs = -23,
          .depth = Depth::Bits24,
          .nameTemplate = "{ucs} {nn}"}}};
}

void Presets::choose(const QString& name) {
    current_ = placeOf(name) % presets_.size();
    emit changed();
}

void Presets::save(const Preset& preset) {
    const std::size_t place = placeOf(preset.name);
    presets_.resize(std::max(presets_.size(), place + 1));
    if (place > 0) {
        presets_[place] = preset;
    }
    choose(preset.name);
}

void Presets::removeCurrent() {
    if (current_ > 0) {
        presets_.erase(presets_.begin() + static_cast<std::ptrdiff_t>(current_));
    }
    choose({});
}

void Presets::saveTo(QVariantMap& settings) const {
    QVariantList list;
    for (const Preset& preset : std::span(presets_).subspan(1)) {
        list << toSettings(preset);
    }
    // Wrapped in a map, since the settings file cannot store an empty list.
    settings["presets"] = QVariantMap{{"list", list}, {"current", current().name}};
}

void Presets::restoreFrom(const QVariantMap& settings) {
    const QVariantMap saved = settings.value("presets").toMap();
    if (saved.contains("list")) {
        presets_.resize(1);
        for (const QVariant& preset : saved.value("list").toList()) {
            presets_.push_back(presetFrom(preset.toMap()));
        }
    }
    choose(saved.value("current").toString());
}

std::size_t Presets::placeOf(const QString& name) const {
    return static_cast<std::size_t>(std::ranges::find(presets_, name, &Preset::name) -
                                    presets_.begin());
}

} // namespace sonomorph::ui
