#pragma once

#include "core/signal/audio/ChannelLayout.h"
#include "ui/audio/Soloing.h"

#include <QRectF>
#include <QStringList>

class QPainter;

namespace sonomorph::ui {

/// Each channel's name, such as "Ls", or else its track's name, or its number. `trackNames` is
/// separated by semicolons.
QStringList channelNames(const audio::ChannelLayout& layout, const QString& trackNames);

/// Lays out the player's channels, one below the other. If there are several, each has a header
/// with its name, solo and mute. That is at the right end, so that it does not hide the attack.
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
