#include "ui/style/FieldWording.h"

#include "ui/style/Wording.h"

#include <QCoreApplication>

#include <array>

namespace sonomorph::ui {
namespace {

struct KnownField {
    std::string_view field;
    const char* title;
};

constexpr auto tellingFields = std::to_array<KnownField>({
    {"effect_name", QT_TRANSLATE_NOOP("Fields", "Effect name")},
    {"description", QT_TRANSLATE_NOOP("Fields", "Description")},
    {"category", QT_TRANSLATE_NOOP("Fields", "Category")},
    {"subcategory", QT_TRANSLATE_NOOP("Fields", "Subcategory")},
    {"category_id", QT_TRANSLATE_NOOP("Fields", "UCS category")},
    {"keywords", QT_TRANSLATE_NOOP("Fields", "Keywords")},
    {"title", QT_TRANSLATE_NOOP("Fields", "Title")},
    {"library", QT_TRANSLATE_NOOP("Fields", "Library")},
    {"designer", QT_TRANSLATE_NOOP("Fields", "Designer")},
    {"microphone", QT_TRANSLATE_NOOP("Fields", "Microphone")},
    {"perspective", QT_TRANSLATE_NOOP("Fields", "Perspective")},
    {"location", QT_TRANSLATE_NOOP("Fields", "Location")},
    {"species", QT_TRANSLATE_NOOP("Fields", "Species")},
    {"notes", QT_TRANSLATE_NOOP("Fields", "Notes")},
    {"scene", QT_TRANSLATE_NOOP("Fields", "Scene")},
    {"take", QT_TRANSLATE_NOOP("Fields", "Take")},
    {"track_names", QT_TRANSLATE_NOOP("Fields", "Tracks")},
    {"tempo", QT_TRANSLATE_NOOP("Fields", "Tempo")},
    {"key", QT_TRANSLATE_NOOP("Fields", "Key")},
    {"project", QT_TRANSLATE_NOOP("Fields", "Project")},
    {"artist", QT_TRANSLATE_NOOP("Fields", "Artist")},
    {"album", QT_TRANSLATE_NOOP("Fields", "Album")},
    {"comment", QT_TRANSLATE_NOOP("Fields", "Comment")},
    {"creator_id", QT_TRANSLATE_NOOP("Fields", "Creator")},
    {"source_id", QT_TRANSLATE_NOOP("Fields", "Source")},
    {"user_category", QT_TRANSLATE_NOOP("Fields", "Own category")},
    {"vendor_category", QT_TRANSLATE_NOOP("Fields", "Vendor’s category")},
    {"user_data", QT_TRANSLATE_NOOP("Fields", "Remarks")},
});

constexpr auto technicalFields = std::to_array<KnownField>({
    {"time_reference", QT_TRANSLATE_NOOP("Fields", "Starts at")},
    {"time_expansion", QT_TRANSLATE_NOOP("Fields", "Slowed by")},
    {"originator", QT_TRANSLATE_NOOP("Fields", "Made by")},
    {"software", QT_TRANSLATE_NOOP("Fields", "Software")},
});

template <std::size_t count>
std::ptrdiff_t placeAmong(const std::array<KnownField, count>& table, std::string_view field) {
    return std::ranges::find(table, field, &KnownField::field) - table.begin();
}

} // namespace

QString fieldTitle(std::string_view field) {
    for (const std::span<const KnownField> table : {std::span<const KnownField>(tellingFields),
                                                    std::span<const KnownField>(technicalFields)}) {
        if (const auto known = std::ranges::find(table, field, &KnownField::field);
            known != table.end()) {
            return QCoreApplication::translate("Fields", known->title);
        }
    }
    return capitalised(toQString(field).replace('_', ' '));
}

QString fieldText(std::string_view field, const std::string& value, int sampleRateHz) {
    constexpr double latestS = 1e7;
    QString text = toQString(value);
    bool isNumber = false;
    const double number = text.toDouble(&isNumber);
    if (isNumber && field == "time_reference" && number >= 0 && number < latestS * sampleRateHz) {
        return clockText(number / sampleRateHz);
    }
    if (isNumber && field == "tempo") {
        return QCoreApplication::translate("Fields", "%1 BPM").arg(text);
    }
    return text;
}

bool isTellingField(std::string_view field) {
    return placeAmong(tellingFields, field) < std::ssize(tellingFields);
}

std::vector<std::string> inReadingOrder(const FieldValues& fields) {
    std::vector<std::string> names;
    for (const auto& [name, value] : fields) {
        names.push_back(name);
    }
    std::ranges::stable_sort(names, {}, [](const std::string& name) {
        return std::pair(placeAmong(tellingFields, name),
                         placeAmong(technicalFields, name) < std::ssize(technicalFields));
    });
    return names;
}

SoundTitle titleOf(const QString& stem, const FieldValues& fields) {
    constexpr qsizetype longestName = 200;
    const auto effect = fields.find("effect_name");
    const QString name = effect == fields.end()
                             ? QString()
                             : toQString(effect->second).left(longestName).simplified();
    if (name.isEmpty()) {
        return {stem, {}};
    }
    QString rest = stem;
    if (const qsizetype at = rest.indexOf('_' + name); at >= 0 || rest == name) {
        rest.remove(std::max<qsizetype>(at, 0), name.size() + 1);
    }
    return {name, rest.replace('_', ' ').simplified()};
}

} // namespace sonomorph::ui
