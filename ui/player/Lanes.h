#pragma once

#include "ui/audio/Soloing.h"

#include <QRectF>
#include <QStringList>

class QPainter;

namespace sonomorph::ui {

/// A channel's name, such as "Ls", or else that of its track, or its number. `trackNames` are
/// parted by semicolons.
QStringList channelNames(const audio::ChannelLayout& layout, const QString& trackNames);

/// Where the channels of a sound are drawn in the player, one below the other. Of several, each has
/// a header with its name and two switches at its right end, where it hides no attack.
class Lanes {
public:
    enum class Switch { Solo, Mute };

    /// `area` is shared with the spectrogram.
    Lanes(const QRectF& area, QStringList names);

    const QRectF& all() const { return all_; }
    QRectF lane(std::size_t channel) const;
    QRectF switchBox(std::size_t channel, Switch which) const;
    std::optional<std::pair<std::size_t, Switch>> switchAt(QPointF point) const;

    void paintHeaders(QPainter& painter, const Soloing& soloing) const;

private:
    std::size_t count() const {
        return static_cast<std::size_t>(std::max<qsizetype>(names_.size(), 1));
    }

    QStringList names_;
    QRectF all_;
    double nameWidthPx_ = 0;
};

} // namespace sonomorph::ui
