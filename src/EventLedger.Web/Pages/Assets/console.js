// Comforts only: every page also works without a script, apart from its chart.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const parse = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

// Dates are typed and shown as ISO in every country. The browser's own calendar is only a way to pick one.
function addPicker(input) {
    const frame = make("span", { className: "dated" });
    const picker = make("input", { type: "date", tabIndex: -1 });
    const button = make("button", { type: "button", ariaLabel: "Pick from a calendar", tabIndex: -1 });
    input.replaceWith(frame);
    frame.append(input, picker, button);
    button.addEventListener("click", () => {
        picker.value = [input.value, input.placeholder].find((text) => /^\d{4}-\d\d-\d\d$/.test(text)) ?? "";
        picker.showPicker();
    });
    picker.addEventListener("change", () => {
        input.value = picker.value;
        input.dispatchEvent(new Event("input", { bubbles: true }));
        if (input.id === "time-date") input.form.requestSubmit();
    });
}

function enhance(root) {
    all("input[data-date]", root).forEach(addPicker);
    all("[data-filter], [data-theme-switch]", root).forEach((control) => (control.hidden = false));
    for (const part of all("[data-poll]", root).concat(root.matches?.("[data-poll]") ? [root] : []))
        setTimeout(() => swap(part, part.dataset.poll), 400);
}

// Fetches a page, and takes from it only the part with the same id.
async function swap(part, address) {
    part.ariaBusy = "true";
    const page = await fetch(address).then(parse, () => null);
    const fresh = page?.getElementById(part.id);
    if (!fresh) return location.assign(address);
    const [focused, filter] = [document.activeElement.id, part.querySelector("[data-filter]")?.value];
    const left = part.querySelector(".scroll")?.scrollLeft;
    part.replaceWith(fresh);
    enhance(fresh);
    fresh.querySelector(".scroll")?.scrollTo(left, 0);
    if (filter) applyFilter(Object.assign(fresh.querySelector("[data-filter]"), { value: filter }));
    document.getElementById(focused)?.focus({ preventScroll: true });
}

function applyFilter(input) {
    const wanted = input.value.trim().toLowerCase();
    for (const row of all("tbody tr", input.closest(".sheet"))) row.hidden = !row.textContent.toLowerCase().includes(wanted);
}

function complain(form, text) {
    form.querySelector("[data-complaint]")?.remove();
    const notice = make("p", { className: "notice bad", role: "alert", textContent: text });
    notice.dataset.complaint = "";
    form.querySelector(".buttons").before(notice);
}

// Sent from here, a form keeps its chosen files, and all that was typed if the session or the network has gone.
async function send(form, submitter) {
    const files = all("input[type=file]", form);
    const size = files.flatMap((input) => [...input.files]).reduce((sum, file) => sum + file.size, 0);
    if (size > files[0]?.dataset.largest)
        return complain(form, `That is more than ${files[0].dataset.largest / 2 ** 20} MiB. Send less at a time, or use the command line.`);
    const body = new FormData(form, submitter);
    form.ariaBusy = "true";
    const response = await fetch(form.getAttribute("action"), { method: "POST", body }).catch(() => null);
    const page = response && (await parse(response));
    form.ariaBusy = null;
    if (!response) return complain(form, "The server did not answer. Look in the log whether it was recorded, and try again.");
    if (page.body.classList.contains("outside"))
        return complain(form, "Your session has ended, and nothing was recorded. Sign in from another tab, and send this again.");
    if (!response.ok) {
        // After a new sign-in, the refusal brings a token that is good for the next try.
        const token = page.querySelector("input[name=token]");
        if (token) all("input[name=token]").forEach((stale) => (stale.value = token.value));
        return complain(form, page.querySelector("[role=alert]")?.textContent ?? `The server refused it (${response.status}). Try again.`);
    }
    // Not form.id, which is the field of that name if there is one.
    const id = form.getAttribute("id");
    const recorded = page.getElementById("receipt");
    const parts = recorded || !page.getElementById(id) ? ["main", ".time"] : [`#${id}`];
    for (const selector of parts) {
        const fresh = page.querySelector(selector);
        document.querySelector(selector).replaceWith(fresh);
        enhance(fresh);
    }
    if (!recorded) files.forEach((input) => (document.getElementById(input.id).files = input.files));
    (recorded ?? document.querySelector(`#${id} [aria-invalid]`) ?? document.getElementById(`${id}-effect`))?.focus();
}

document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form.matches("[data-command]") && event.submitter?.name !== "csv") {
        event.preventDefault();
        if (!form.ariaBusy) send(form, event.submitter);
    } else if (form.matches("[data-tidy]")) {
        // Blank fields would only clutter the address.
        event.preventDefault();
        const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value.trim()));
        location.assign(form.getAttribute("action") + (query.size ? `?${query}` : ""));
    }
});

document.addEventListener("input", ({ target }) => {
    if (target.matches("[data-filter]")) return applyFilter(target);
    const record = target.form?.querySelector("[data-record]");
    // A reason changes no figure, so it can be added after the preview.
    if (record && target.name !== "reason") {
        record.disabled = true;
        target.form.querySelector("[data-stale]").hidden = false;
    }
});

document.addEventListener("change", ({ target }) => target.id === "time-view" && target.form.requestSubmit());

document.addEventListener("click", (event) => {
    const target = event.target.closest("a, button");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (target.matches("[data-in-place]")) {
        event.preventDefault();
        // The address may have gained another table's order, or a chart's zoom, since this link was written.
        const [part, address, wanted] = [target.closest("[data-swap]"), new URL(location), new URL(target.href).searchParams];
        for (const [name, value] of wanted) if (!address.searchParams.has(name)) address.searchParams.set(name, value);
        for (const name of [`sort.${part.id}`, `page.${part.id}`])
            wanted.has(name) ? address.searchParams.set(name, wanted.get(name)) : address.searchParams.delete(name);
        history.replaceState(null, "", address);
        swap(part, address);
    } else if (target.matches("[data-pin]")) {
        const address = new URL(target.href);
        for (const [name, value] of new URL(location).searchParams) if (!["date", "known-at"].includes(name)) address.searchParams.set(name, value);
        target.href = address;
    } else if (target.matches("[data-menu]")) {
        target.ariaExpanded = target.ariaExpanded !== "true";
    } else if (target.matches("[data-theme-switch]")) {
        const root = document.documentElement;
        const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
        root.dataset.theme = isDark ? "light" : "dark";
        // The console's root is one above this script's folder, also under a proxy's prefix.
        const path = new URL("..", import.meta.url).pathname;
        document.cookie = `eventledger-theme=${root.dataset.theme}; path=${path}; max-age=31536000; samesite=lax`;
        document.dispatchEvent(new Event("theme"));
    }
});

document.addEventListener("keydown", (event) => {
    if (event.target.closest("input, select, textarea") || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    if (event.key === "/") {
        event.preventDefault();
        document.getElementById("search")?.focus();
    }
    all("a[data-key][href]").find((link) => link.dataset.key === event.key)?.click();
});

enhance(document);
