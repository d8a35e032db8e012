#pragma once

#include <QString>

#include <map>
#include <string>
#include <vector>

/// A sound's metadata as designers read it.
namespace sonomorph::ui {

using FieldValues = std::map<std::string, std::string>;

QString fieldTitle(std::string_view field);

/// With its unit, or as a time of day.
QString fieldText(std::string_view field, const std::string& value, int sampleRateHz);

/// Whether designers choose sounds by it.
bool isTellingField(std::string_view field);

/// The names of the fields, the most telling first, and those that only machines read last.
std::vector<std::string> inReadingOrder(const FieldValues& fields);

/// What to call a sound.
struct SoundTitle {
    QString name; ///< the effect's name, or else the file's
    QString rest; ///< what the file's name says besides
};
SoundTitle titleOf(const QString& stem, const FieldValues& fields);

} // namespace sonomorph::ui
