// Stepping through a model by hand.
#pragma once

#include "gradus/testing/dialogue.hpp"
#include "gradus/testing/simulator.hpp"
