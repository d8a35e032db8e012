#pragma once

#include "core/base/TimeSpan.h"
#include "ui/audio/Picture.h"
#include "ui/player/Lanes.h"
#include "ui/session/Records.h"

#include <QImage>

namespace sonomorph::ui {

/// A picture with its spectrogram coloured. Slow to construct, so do that on a JobThread.
struct SoundImage {
    explicit SoundImage(Picture taken);

    Picture picture;
    QImage spectrogram;
    float peak = 0;
};

/// Maps the times in view to the width of a widget.
struct Timeline {
    TimeSpan view;
    double widthPx = 1;

    double xOf(double timeS) const { return (timeS - view.startS) / view.lengthS() * widthPx; }
    double timeAt(double x) const { return view.startS + x / widthPx * view.lengthS(); }
};

/// The static content of the player's view.
struct SoundScene {
    Focus focus;
    std::shared_ptr<const SoundImage> whole;  ///< null until the file has been read
    std::shared_ptr<const SoundImage> detail; ///< of a span that was zoomed in on
    analysis::Curves curves;
    QString failure;
    Soloing soloing;

    /// Channel numbers stand in for the names until the file has been read.
    QStringList channelNames() const;
    Lanes lanesIn(QSizeF size) const;
};

/// Draws a ruler, the channels' waveforms with the level curve, the spectrogram with the melodic
/// track, and the events and markers over them.
void paintScene(QPainter& painter, QSizeF size, const SoundScene& scene, TimeSpan view);

} // namespace sonomorph::ui
