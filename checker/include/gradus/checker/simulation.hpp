// Stepping through a model by hand.
#pragma once

#include "gradus/testing/simulation.hpp"
