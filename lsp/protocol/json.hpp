// Between JSON and plain data whose fields are listed with BOOST_DESCRIBE_STRUCT.
#pragma once

#include <boost/describe/class.hpp>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <limits>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "request_error.hpp"

namespace gradus::lsp {

using Json = nlohmann::json;

template <class T, template <class...> class Template>
inline constexpr bool kIsA = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool kIsA<Template<Arguments...>, Template> = true;

template <class T, class Visit>
void forEachField(Visit visit) {
  using namespace boost::describe;
  boost::mp11::mp_for_each<describe_members<T, mod_public | mod_inherited>>(visit);
}

/// An empty optional is null, and as a field it is left out.
template <class T>
Json encode(const T& value) {
  if constexpr (kIsA<T, std::optional>) {
    return value ? encode(*value) : Json();
  } else if constexpr (kIsA<T, std::vector>) {
    Json array = Json::array();
    for (const auto& item : value) array.push_back(encode(item));
    return array;
  } else if constexpr (kIsA<T, std::map>) {
    Json object = Json::object();
    for (const auto& entry : value) object[entry.first] = encode(entry.second);
    return object;
  } else if constexpr (boost::describe::has_describe_members<T>::value) {
    Json object = Json::object();
    forEachField<T>([&](auto field) {
      Json item = encode(value.*field.pointer);
      if (!item.is_null()) object[field.name] = std::move(item);
    });
    return object;
  } else {
    return Json(value);
  }
}

/// The value at a path like `a.b`, or null if there is none.
const Json& at(const Json& json, std::string_view path);

/// Throws the RequestError that says what the value at `place` must be.
[[noreturn]] void refuse(const std::string& place, const std::string& expected);

/// Throws a RequestError that names the field with the wrong type. Unknown fields are ignored.
template <class T>
T decode(const Json& json, const std::string& place = "params") {
  T value{};
  if constexpr (kIsA<T, std::optional>) {
    if (!json.is_null()) value = decode<typename T::value_type>(json, place);
  } else if constexpr (kIsA<T, std::vector>) {
    if (!json.is_array()) refuse(place, "an array");
    for (const Json& item : json)
      value.push_back(decode<typename T::value_type>(item, place + "[]"));
  } else if constexpr (std::is_same_v<T, std::string>) {
    if (!json.is_string()) refuse(place, "a string");
    value = json.get_ref<const std::string&>();
  } else if constexpr (std::is_same_v<T, bool>) {
    if (!json.is_boolean()) refuse(place, "true or false");
    value = json.get<bool>();
  } else if constexpr (std::is_integral_v<T>) {
    const auto lowest = static_cast<double>(std::numeric_limits<T>::min());
    if (!json.is_number_integer() || json.get<double>() < lowest) {
      refuse(place, std::is_signed_v<T> ? "an integer" : "an integer that is not negative");
    }
    // Some editors say "the end of the line" with the largest number that they have.
    const auto highest = static_cast<double>(std::numeric_limits<T>::max());
    value = static_cast<T>(std::min(json.get<double>(), highest));
  } else {
    if (!json.is_object()) refuse(place, "an object");
    forEachField<T>([&](auto field) {
      auto& member = value.*field.pointer;
      member = decode<std::remove_cvref_t<decltype(member)>>(at(json, field.name),
                                                             place + "." + field.name);
    });
  }
  return value;
}

/// Decodes the parameter at a path like `textDocument.uri`.
template <class T>
T parameter(const Json& params, const std::string& path) {
  return decode<T>(at(params, path), "params." + path);
}

struct ParsedJson {
  Json value;            ///< Discarded if the text is no JSON.
  bool tooDeep = false;  ///< What lies deeper than kMaxJsonDepth is left out.
};

/// Half a surrogate pair and a byte that is no UTF-8 become U+FFFD, so that no edit is lost to
/// them.
ParsedJson parseJson(std::string text);

std::string printJson(const Json& json);

}  // namespace gradus::lsp
