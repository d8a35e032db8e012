#pragma once

#include "ui/session/Search.h"

#include <QWidget>

namespace sonomorph::ui {

class ChipBar;

/// A strip that says what the icons are for and offers some to try, until the user sends it away.
/// It waits for the library to have sounds.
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
