#include "ui/player/ChannelMenu.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {
namespace {

constexpr std::size_t channelsWithKeys = 9;

} // namespace

ChannelMenu::ChannelMenu(Transport& transport, std::function<QStringList()> channelNames,
                         QWidget* parent)
    : QMenu(tr("Channels"), parent), transport_(transport), channelNames_(std::move(channelNames)),
      mutes_(new QMenu(tr("Mute"), this)) {
    addCommand(*this, "allChannels", tr("Hear all"), tr("Alt+0"),
               [this] { transport_.setSoloing({}); });
    addMenu(mutes_);
    addSeparator();
    while (switches_.size() < channelsWithKeys) {
        addChannel();
    }
    connect(this, &QMenu::aboutToShow, this, &ChannelMenu::retitle);
    // Shows all actions again: hidden ones ignore shortcuts, and the next sound may need them.
    connect(this, &QMenu::aboutToHide, this, [this] {
        for (const auto& [solo, mute] : switches_) {
            solo->setVisible(true);
        }
    });
}

void ChannelMenu::addChannel() {
    const std::size_t channel = switches_.size();
    const auto isThere = [this, channel] {
        return transport_.focus().sound && channel < transport_.focus().channelCount() &&
               transport_.focus().channelCount() > 1;
    };
    const QKeySequence key = channel < channelsWithKeys ? tr("Alt+%1").arg(channel + 1) : QString();
    QAction* solo = addCommand(*this, "solo:" + QString::number(channel + 1),
                               tr("Solo channel %1").arg(channel + 1), key, [=, this] {
                                   if (isThere()) {
                                       transport_.toggleSolo(channel);
                                   }
                               });
    QAction* mute = addCommand(*mutes_, "mute:" + QString::number(channel + 1),
                               tr("Mute channel %1").arg(channel + 1), {}, [=, this] {
                                   if (isThere()) {
                                       transport_.toggleMute(channel);
                                   }
                               });
    solo->setCheckable(true);
    mute->setCheckable(true);
    switches_.emplace_back(solo, mute);
}

void ChannelMenu::retitle() {
    const QStringList names = channelNames_();
    while (std::ssize(switches_) < names.size()) {
        addChannel();
    }
    for (std::size_t channel = 0; channel < switches_.size(); ++channel) {
        const auto [solo, mute] = switches_[channel];
        const QString name = plainCaption(names.value(static_cast<qsizetype>(channel)));
        solo->setText(tr("Solo %1").arg(name));
        solo->setChecked(transport_.soloing().soloed.contains(channel));
        mute->setText(name);
        mute->setChecked(transport_.soloing().muted.contains(channel));
        for (QAction* action : {solo, mute}) {
            action->setVisible(names.size() > 1 && !name.isEmpty());
        }
    }
}

} // namespace sonomorph::ui
