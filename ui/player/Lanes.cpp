#include "ui/player/Lanes.h"

#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr double headerPx = 14;
constexpr double switchPx = 16;
constexpr qsizetype mostNameLetters = 12;

} // namespace

QStringList channelNames(const audio::ChannelLayout& layout, const QString& trackNames) {
    const QStringList tracks = trackNames.split("; ", Qt::SkipEmptyParts);
    const bool namesEach = tracks.size() == std::ssize(layout.channels);
    const bool isPlainPair = layout == audio::usualLayout(2);
    QStringList names;
    for (const audio::Channel channel : layout.channels) {
        QString own = toQString(audio::shortName(channel));
        if (!layout.has(audio::Channel::SideLeft)) {
            own.replace("rs", "s"); // without side channels, the rear pair is called Ls and Rs
        }
        if (namesEach && (own.isEmpty() || isPlainPair)) {
            names << tracks[names.size()].left(mostNameLetters);
        } else {
            names << (own.isEmpty() ? QString::number(names.size() + 1) : own);
        }
    }
    return names;
}

Lanes::Lanes(const QRectF& area, QStringList names) : names_(std::move(names)), all_(area) {
    const double share = std::min(0.32 + 0.1 * static_cast<double>(count()), 0.7);
    all_.setHeight(std::round(area.height() * share));
    for (const QString& name : names_) {
        nameWidthPx_ = std::max(nameWidthPx_, 10 + 6.5 * static_cast<double>(name.size()));
    }
}

QRectF Lanes::lane(std::size_t channel) const {
    const double height = all_.height() / static_cast<double>(count());
    return {all_.left(), all_.top() + height * static_cast<double>(channel), all_.width(), height};
}

/// If the lanes are shorter than a header, the headers are placed side by side.
QRectF Lanes::switchBox(std::size_t channel, Switch which) const {
    const auto abreast =
        static_cast<std::size_t>(std::ceil(headerPx / std::max(lane(0).height(), 0.1)));
    const double fromRight =
        static_cast<double>(abreast - 1 - channel % abreast) * (nameWidthPx_ + 2 * switchPx + 2);
    const double top = std::min(lane(channel - channel % abreast).top(), all_.bottom() - headerPx);
    return {all_.right() - fromRight - (which == Switch::Solo ? 2 : 1) * switchPx, std::round(top),
            switchPx, headerPx};
}

std::optional<std::pair<std::size_t, Lanes::Switch>> Lanes::switchAt(QPointF point) const {
    for (std::size_t channel = 0; count() > 1 && channel < count(); ++channel) {
        for (const Switch which : {Switch::Solo, Switch::Mute}) {
            if (switchBox(channel, which).contains(point)) {
                return std::pair(channel, which);
            }
        }
    }
    return std::nullopt;
}

void Lanes::paintHeaders(QPainter& painter, const Soloing& soloing) const {
    const auto paintSwitch = [&painter](const QRectF& box, const QString& letter, bool isOn,
                                        const QColor& lit) {
        painter.fillRect(box.adjusted(0, 1, -1, 0), isOn ? lit : colours().hover);
        painter.setPen(isOn ? colours().canvas : colours().text);
        painter.drawText(box, Qt::AlignCenter, letter);
    };
    for (std::size_t channel = 0; count() > 1 && channel < count(); ++channel) {
        const QRectF solo = switchBox(channel, Switch::Solo);
        const QRectF name(solo.left() - nameWidthPx_, solo.top(), nameWidthPx_, headerPx);
        painter.fillRect(name, translucent(colours().canvas, 0.75F));
        painter.setPen(soloing.isHeard(channel) ? colours().text : colours().faint);
        painter.drawText(name.adjusted(0, 0, -4, 0), Qt::AlignRight | Qt::AlignVCenter,
                         names_[static_cast<qsizetype>(channel)]);
        paintSwitch(solo, "S", soloing.soloed.contains(channel), colours().accent);
        paintSwitch(switchBox(channel, Switch::Mute), "M", soloing.muted.contains(channel),
                    colours().warning);
    }
}

} // namespace sonomorph::ui
