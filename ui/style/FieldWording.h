#pragma once

#include <QString>

#include <map>
#include <string>
#include <vector>

/// Formats a sound's metadata for display, in sound designers' terms.
namespace sonomorph::ui {

using FieldValues = std::map<std::string, std::string>;

QString fieldTitle(std::string_view field);

/// A field's value with its unit, or as a time of day.
QString fieldText(std::string_view field, const std::string& value, int sampleRateHz);

/// Whether this is one of the main fields that sound designers choose sounds by.
bool isTellingField(std::string_view field);

/// The field names, with the main ones first and the technical ones last.
std::vector<std::string> inReadingOrder(const FieldValues& fields);

/// What to call a sound.
struct SoundTitle {
    QString name; ///< the effect's name, or else the file's
    QString rest; ///< the rest of the file's name, without the effect's
};
SoundTitle titleOf(const QString& stem, const FieldValues& fields);

} // namespace sonomorph::ui
