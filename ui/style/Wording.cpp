#include "ui/style/Wording.h"
#include "db/search/query/Weights.h"

#include <QCoreApplication>
#include <QLocale>

#include <cmath>

#include "core/base/system/Paths.h"

namespace sonomorph::ui {
namespace {

struct Wording {
    Q_DECLARE_TR_FUNCTIONS(Wording)
};

/// The core's tables are in English, and are looked up under a context of their own.
QString translated(std::string_view english) {
    return QCoreApplication::translate("Tables", std::string(english).c_str());
}

QString twoDigits(long value) {
    return QString::number(value).rightJustified(2, '0');
}

QString minutesText(long seconds) {
    const QString minutes =
        seconds < 3600 ? QString::number(seconds / 60)
                       : QString::number(seconds / 3600) + ':' + twoDigits(seconds / 60 % 60);
    return minutes + ':' + twoDigits(seconds % 60);
}

} // namespace

QString toQString(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

QStringList toQStrings(std::span<const std::string> utf8) {
    QStringList list;
    for (const std::string& text : utf8) {
        list << toQString(text);
    }
    return list;
}

QString pathText(const std::filesystem::path& path) {
    return toQString(system::textOf(path));
}

std::filesystem::path toPath(const QString& text) {
    return text.toStdString();
}

QString profileName(morphology::Profile profile) {
    return translated(morphology::infoOf(profile).label);
}

QString className(morphology::Profile profile, morphology::ClassIndex classIndex) {
    return translated(morphology::infoOf(profile).classes[classIndex].label);
}

QString profileTooltip(morphology::Profile profile) {
    const morphology::ProfileInfo& info = morphology::infoOf(profile);
    return QString("%1 (%2)").arg(translated(info.meaning), toQString(info.name));
}

QString classTooltip(morphology::Profile profile, morphology::ClassIndex classIndex) {
    const morphology::ProfileInfo& info = morphology::infoOf(profile);
    const morphology::ProfileClass& entry = info.classes[classIndex];
    return QString("%1 (%2: %3)\n%4.")
        .arg(translated(entry.label), toQString(info.name), toQString(entry.name),
             translated(entry.meaning));
}

QString aspectName(std::size_t aspect) {
    return capitalised(translated(db::weightNames[aspect]));
}

QString capitalised(QString text) {
    return text.replace(0, 1, text.left(1).toUpper());
}

QString countText(std::size_t count) {
    return QLocale().toString(static_cast<qulonglong>(count));
}

QString shortCountText(std::size_t count) {
    return count < 10000 ? QString::number(count) : Wording::tr("%1k").arg(count / 1000);
}

QString soundCountText(std::size_t count) {
    return count == 1 ? Wording::tr("1 sound") : Wording::tr("%1 sounds").arg(countText(count));
}

QString percentText(float share) {
    return Wording::tr("%1%").arg(std::lround(share * 100));
}

QString lengthText(double seconds) {
    if (seconds < 0.0995) {
        return Wording::tr("%1 ms").arg(std::lround(seconds * 1000));
    }
    if (seconds < 59.95) {
        return Wording::tr("%1 s").arg(QLocale().toString(seconds, 'f', seconds < 9.995 ? 2 : 1));
    }
    return minutesText(std::lround(seconds));
}

QString clockText(double seconds) {
    const long hundredths = std::lround(std::max(seconds, 0.0) * 100);
    return minutesText(hundredths / 100) + QLocale().decimalPoint() + twoDigits(hundredths % 100);
}

QString timeLeftText(double seconds) {
    if (seconds < 59) {
        return Wording::tr("%1 s left").arg(std::lround(std::ceil(seconds)));
    }
    const long minutes = std::lround(seconds / 60);
    return minutes < 60 ? Wording::tr("%1 min left").arg(minutes)
                        : Wording::tr("%1 h %2 min left").arg(minutes / 60).arg(minutes % 60);
}

QString formatText(const audio::AudioFormat& format) {
    QStringList parts{toQString(format.name),
                      Wording::tr("%1 kHz").arg(QLocale().toString(format.sampleRateHz / 1000.0))};
    if (format.bitDepth > 0) {
        parts << (format.isFloat ? Wording::tr("%1-bit float") : Wording::tr("%1-bit"))
                     .arg(format.bitDepth);
    }
    if (format.channels > 2) {
        parts << Wording::tr("%1 channels").arg(format.channels);
    } else {
        parts << (format.channels == 1 ? Wording::tr("mono") : Wording::tr("stereo"));
    }
    return parts.join(", ");
}

QString plainTooltip(const QString& text) {
    if (text.isEmpty()) {
        return {};
    }
    const QString wrapping = text.size() > 120 ? "pre-wrap" : "pre";
    return "<p style='white-space:" + wrapping + "'>" + text.toHtmlEscaped() + "</p>";
}

QString breakable(const QString& text, int longestRun) {
    constexpr QChar zeroWidthSpace(0x200B);
    QString result;
    int run = 0;
    for (const QChar character : text) {
        run = character.isSpace() ? 0 : run + 1;
        if (run > longestRun && !character.isLowSurrogate() && !character.isMark()) {
            result += zeroWidthSpace;
            run = 0;
        }
        result += character;
    }
    return result;
}

QString plainCaption(QString text) {
    return text.replace('&', "&&");
}

} // namespace sonomorph::ui
