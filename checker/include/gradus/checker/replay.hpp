// Following a suite or a log through a model.
#pragma once

#include "gradus/testing/replay.hpp"
