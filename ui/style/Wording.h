#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/analysis/similarity/Signature.h"
#include "core/signal/audio/AudioSource.h"

#include <QStringList>

#include <filesystem>

/// Formats values for display, in the user's language and number format.
namespace sonomorph::ui {

QString toQString(std::string_view utf8);
QStringList toQStrings(std::span<const std::string> utf8);

/// A path for display. Bytes that are not UTF-8 are replaced, so it may not round-trip.
QString pathText(const std::filesystem::path& path);
std::filesystem::path toPath(const QString& text);

/// Names in sound designers' terms. The tooltips add the meaning and the formal name.
QString profileName(morphology::Profile profile);
QString className(morphology::Profile profile, morphology::ClassIndex classIndex);
QString profileTooltip(morphology::Profile profile);
QString classTooltip(morphology::Profile profile, morphology::ClassIndex classIndex);
QString aspectName(std::size_t aspect);

QString capitalised(QString text);
QString countText(std::size_t count);
QString shortCountText(std::size_t count); ///< "987", "12k"
QString soundCountText(std::size_t count); ///< "1 sound", "1,200 sounds"
QString percentText(float share);
QString lengthText(double seconds);   ///< "45 ms", "1.50 s", "2:05"
QString clockText(double seconds);    ///< "0:01.25"
QString timeLeftText(double seconds); ///< "3 min left"
QString formatText(const audio::AudioFormat& format);

/// Lets a label wrap names without spaces, such as "DOORWood_CreakSlow01".
QString breakable(const QString& text, int longestRun = 22);

/// Escape text so that Qt shows it literally: no rich text in tooltips, no mnemonics in captions.
QString plainTooltip(const QString& text);
QString plainCaption(QString text);

} // namespace sonomorph::ui
