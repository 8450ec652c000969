"""The HTML report, stepped through in Chromium."""

import html
import json
import re
import subprocess

# Added to the page: acts as a reader would, and writes down what is then on show.
READER = """<script>
const seen = {};
const [payment, odd] = document.querySelectorAll("details[open] .traces");
const look = (viewer) => {
  const [trace, ...others] = [...viewer.querySelectorAll("article")].filter((t) => t.offsetHeight);
  return [others.length, ...[".title", "[aria-current] .state", ".source mark"].map(
    (selector) => trace.querySelector(selector).innerText)];
};
const press = (key) => {
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  return look(payment);
};
seen.start = look(payment);
seen.beforeStart = press("ArrowLeft");
seen.right = press("ArrowRight");
payment.querySelector("button.next").click();
seen.button = look(payment);
seen.end = press("End");
seen.nextTrace = press("n");
payment.querySelector("article:not([hidden]) .state").click();
seen.click = look(payment);
odd.querySelector("button.next").click();
seen.odd = look(odd);
seen.injected = document.querySelectorAll("img, b").length;
seen.fetched = document.querySelectorAll("[src], [href]").length;
seen.title = document.title;
const closed = document.querySelector("details:not([open]):has(.traces)");
closed.addEventListener("toggle", () => {
  seen.opened = look(closed)[1];
  document.body.innerHTML = "<pre id=seen></pre>";
  document.getElementById("seen").textContent = JSON.stringify(seen);
});
closed.querySelector("summary").click();
</script>"""


def test_a_reader_steps_through_the_page(check, folder):
    page = folder / "report.html"
    page.write_text(check("--format", "html", "payment.shsm", "odd é#.shsm", status=1) + READER, "utf-8")
    shown = subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
         "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
         f"--user-data-dir={folder / 'profile'}", "--virtual-time-budget=5000", "--dump-dom",
         page.as_uri()], capture_output=True, encoding="utf-8", timeout=300, check=True).stdout
    found = re.search(r'<pre id="seen">(.*?)</pre>', shown)
    assert found, "the page's script, or the reader's, failed"
    seen = json.loads(html.unescape(found[1]))

    first, second = "Counterexample 1", "Counterexample 2"
    assert seen["start"] == seen["beforeStart"] == [0, first, "Idle", "Idle"]
    assert seen["right"] == [0, first, "Selling.PresentCard", "Idle -> Selling on amount"]
    assert seen["button"][2] == "Selling.Bank.Connect"
    assert seen["end"][2] == "Cancelled"
    assert seen["nextTrace"][:3] == [0, second, "Selling.Bank.Resent"]
    assert seen["click"] == [0, second, "Idle", "Idle"]
    assert seen["odd"][2] == '"😀 ]]> &amp; {0} [a](b)"'
    assert seen["odd"][3].endswith('[a](b)" on "<!--"')
    assert seen["injected"] == seen["fetched"] == 0
    assert seen["title"].startswith("Gradus: 7 specs in 2 files")
    assert seen["opened"] == "Counterexample 1"
