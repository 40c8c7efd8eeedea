"""Chromium against `serve --demo`, with its own worker and beat. The tests share one demo."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.processes import POSTGRES, Installation

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("browser")]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = Installation(tmp_path_factory.mktemp("site"), postgres=bool(POSTGRES), demo=True)
    try:
        site.set_clock("2026-12-21T18:00:00+00:00")
        site.serve("--demo")
        yield site
    finally:
        site.close()


@pytest.fixture
def visit(site):
    """Signs a demo user in. Any script or policy error on a page fails the test."""
    logins, errors = dict(map(str.split, (site.data / "logins.txt").read_text().splitlines())), []

    def visit(name, width=1280):
        page = browser.new_page(
            base_url=f"http://127.0.0.1:{site.port}", viewport={"width": width, "height": 900}
        )
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        # Shown only when the test fails.
        page.on("load", lambda page: print(name, page.url))
        page.goto("/")
        page.get_by_label("Email or username").fill(name)
        page.get_by_label("Password").fill(logins[name])
        click(page.get_by_role("button", name="Sign in"))
        page.wait_for_url(lambda url: "/login/" not in url)
        return page

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        yield visit
        browser.close()
    assert errors == []


def settled(target):
    target.wait_for(state="attached")
    target.page.wait_for_load_state()
    return target


def click(target):
    """Prove that a mouse can reach it, then use the keyboard.

    Scripts and fonts move the layout as they load, and a click that is moved under is lost.
    """
    settled(target).click(trial=True)
    target.press("Enter")


def find(page, text):
    page.locator(".dm-search input").fill(text)
    page.keyboard.press("Enter")
    page.wait_for_url(lambda url: "/view/" in url or "/find/" in url)


def choose(page, name):
    """Follow a link among the page's buttons, opening its menu if need be."""
    link = settled(page.locator(".dm-title").locator(f'a:text-is("{name}")'))
    if not link.is_visible():
        click(page.locator(".dm-title summary"))
    click(link)
    expect(page.locator(".dm-title h2")).to_have_text(name)


def fill(page, **fields):
    for name, value in fields.items():
        field = page.locator(f"#action [name={name}]")
        enter = field.select_option if field.evaluate("e => e.tagName") == "SELECT" else field.fill
        enter(value)


def do(page, action, shows="", /, **fields):
    choose(page, action)
    fill(page, **fields)
    click(page.get_by_role("button", name="Review"))
    expect(page.locator(".dm-aside [role=status]")).to_contain_text(shows or "What will happen")
    click(page.get_by_role("button", name="Confirm", exact=True))
    expect(page.locator("#action")).to_have_count(0)


def test_a_rep_moves_a_date_moves_it_too_far_and_cancels(visit):
    page = visit("rep")
    find(page, "PLC-3003")
    do(page, "Change the date", "$64.95", to="2027-01-11")
    do(page, "Change the date", "31 days past the original date", to="2027-02-04")
    expect(page.locator(".dm-title h2")).to_have_text("PON PLC-3003-R1")
    do(page, "Cancel the order", "no cancellation charge")
    expect(page.locator(".dm-badge").first).to_have_text("Cancelled")


def test_an_analyst_decides_a_dispute(visit):
    page = visit("analyst")
    find(page, "IMG-C21")
    expect(page.get_by_text("Worked again today")).to_be_visible()
    choose(page, "Add a message or file")
    fill(page, text="Our route map.")
    page.locator("[type=file]").set_input_files(__file__)
    click(page.get_by_role("button", name="Add a message or file"))
    do(page, "Decide", "-$100.00", upheld="100", decision="The route is shorter.")
    with page.expect_download() as letter:
        click(page.get_by_role("link", name="Decision"))
    assert letter.value.path().read_bytes().startswith(b"%PDF")


def test_ops_enforce_an_expired_notice(visit):
    page = visit("ops")
    click(page.locator(".dm-tile", has_text="Expired"))
    click(page.locator("#result_list tbody a").first)
    do(page, "Enforce", "Circuit DS3/904001/FBL ends", action="discontinue")
    expect(page.locator(".dm-callout").first).to_contain_text("is enforced: discontinue service")


def test_a_carrier_orders_changes_a_date_and_disputes_a_line(visit):
    page = visit("carrier")
    click(page.get_by_role("link", name="Orders"))
    do(
        page,
        "Order new service",
        "$237.15",
        pon="web-1",
        product="entrance-ds1",
        service_date="2027-02-01",
    )
    do(page, "Change the date", "Feb 8, 2027", to="2027-02-08")
    click(page.get_by_role("link", name="Bills"))
    click(page.locator("tbody a").first)
    choose(page, "Dispute")
    settled(page.get_by_role("checkbox").first).check()
    page.locator("[type=file]").set_input_files(__file__)
    fill(page, number="WEB-7", grounds="We never ordered this.")
    click(page.get_by_role("button", name="Dispute"))
    expect(page.locator(".dm-title h2")).to_have_text("Claim WEB-7")


@pytest.mark.parametrize("width", [1280, 375])
def test_the_portal_passes_axe_and_fits_a_phone(visit, width):
    page = visit("carrier", width)
    paths = "/ /bills/ /orders/ /claims/ /accounts/1/ /accounts/1/usage/ /accounts/1/do/order/ /circuits/1/ /contacts/do/add-contact/"
    page.goto("/portal/bills/")
    urls = [
        page.locator("tbody a").first.get_attribute("href"),
        *(f"/portal{path}" for path in paths.split()),
    ]
    for url in (*urls, "/accounts/2fa/", "/accounts/password/change/"):
        assert page.goto(url).ok
        assert [(url, v["id"]) for v in Axe().run(page).response["violations"]] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width, url


def test_the_api_reference_loads_from_this_server_alone(visit, site):
    page, hosts = visit("carrier"), set()
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
    page.goto("/api/v1/docs/")
    expect(page.get_by_role("heading", name="call-files")).to_be_visible()
    assert hosts == {f"127.0.0.1:{site.port}"}


@pytest.mark.slow
def test_the_main_job(visit, site):
    """Last, because it moves the clock."""
    rep = visit("rep")
    rep.goto("/admin/accounts/carrier/")
    click(rep.get_by_role("link", name="Imaginary Interstate"))
    choose(rep, "Open an account")
    fill(rep, ban="MAIN-1", tariff="snet-fcc", bill_day="21")
    click(rep.get_by_role("button", name="Open an account"))
    fields = {
        "pon": "MAIN-JOB",
        "product": "ds1",
        "service_date": "2027-01-04",
        "interstate_percent": "90",
    }
    do(rep, "Order new service", "$500.00", monthly="500", installation="250", **fields)
    do(rep, "Confirm the order")
    do(rep, "Complete the order", "$250.00")

    site.set_clock("2026-12-22T18:00:00+00:00")
    site.wait_for_cycle("2026-12-21")
    find(rep, "MAIN-1")
    expect(rep.locator(".dm-tile", has_text="Balance")).to_contain_text("$750.00")

    site.set_clock("2027-01-23T18:00:00+00:00")
    site.wait_for_cycle("2027-01-22")
    ops = visit("ops")
    find(ops, "MAIN-1")
    click(ops.get_by_role("link", name="Open the notice"))
    do(ops, "Send the notice", "15 days, because", delivery="overnight", tracking="1Z999")
    expect(ops.locator(".dm-callout").first).to_contain_text(
        "runs through Feb 7, 2027. Paying $750.00 cures it."
    )
    site.env["DEMARC_DEMO"] = "true"
    assert "The books agree" in site.run("check_books")
