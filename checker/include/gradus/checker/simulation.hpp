// Stepping through a model by hand.
#pragma once

#include "gradus/testing/simulation.hpp"
#include "gradus/testing/simulator.hpp"
