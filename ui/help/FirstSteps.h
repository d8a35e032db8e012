#pragma once

#include "ui/session/Search.h"

#include <QWidget>

namespace sonomorph::ui {

class ChipBar;

/// An introductory strip that explains the icons and offers some to try. It is shown once the
/// library has sounds, until the user dismisses it.
class FirstSteps : public QWidget {
    Q_OBJECT

public:
    explicit FirstSteps(QWidget* parent = nullptr);

    void showAnswer(const SharedAnswer& answer);

    bool isWanted() const { return isWanted_; }
    void setWanted(bool isWanted);

signals:
    void tried(sonomorph::morphology::Profile profile,
               sonomorph::morphology::ClassIndex classIndex);

private:
    ChipBar* offers_;
    bool isWanted_ = false;
    bool hasSounds_ = false;
    bool hasOffers_ = false;
};

} // namespace sonomorph::ui
