using System.Text.RegularExpressions;
using PromptGen.Compiler.Functions;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

public class ScribanTests(ITestOutputHelper output)
{
    private static readonly Grammar Templates = new()
    {
        ["block"] = """
            {{ §value }}
            {{ §value }} ¦ {{ §value }} ¦ §block §block ¦ §block,¶.§block
            {{ if §test }}§block{{ end }} ¦ {{ if §test }}A{{ else if §test }}§block{{ else }}§block{{ end }}
            {{ case §whole }}{{ when 0, 1 }}A{{ when 2 || 7 }}§block{{ else }}C{{ end }} ¦ {{ case §text; when "a"; "A"; when t; "T"; end }}
            {{ for s in §texts }}§item{{ end }} ¦ {{ for n in §nums }}§item{{ else }}§block{{ end }} ¦ {{ for user in §people }}§item{{ end }}
            {{ for s in §texts offset: 1 limit: 2 }}§item{{ end }} ¦ {{ for n in §nums reversed }}§item{{ end }}
            {{ for t in (object.keys counts) }}{{ counts[t] }}§item{{ end }}
            {{ i = 0; while i < 3 }}{{ while.index }}§block{{ i += 1; end }} ¦ {{ n++ }} {{ ++n }} {{ n-- }} {{ n }} ¦ {{ n *= 2; n -= 1; n }}
            §set§block ¦ {{ if §test }}§set{{ end }}{{ s }}{{ n }} ¦ {{ for s in §texts }}§set{{ s }}{{ end }}{{ t }}{{ n }}
            {{ last = null; for user in people; if last; last.name; end; user.name; last = user; end }}
            {{ sum = 0; for x in reals; sum; " "; sum += x; end }} ¦ {{ seen = ""; for n in nums; seen + 1; seen = n; end }}
            {{ capture t }}§set§block{{ end }}{{ t | strip }}{{ s }}
            {{ func twice(a); ret a + a; end; twice §scalar }} ¦ {{ func show(s) }}<{{ s }}{{ n }}>{{ end }}{{ show §text }}{{ s }}
            {{ func bump; m = m + 1; end; bump; m }} ¦ {{ $own = §text; func mine; $own = §text; $own; end; mine; $own }}
            a {{- §value -}} b ¦ a¶. {{~ §value ~}} ¶ b ¦ a{{ # note }}b ¦ {%{ {{ s }} }%}{{ t }}
            """,
        ["set"] = "{{ s = §text }} ¦ {{ t = §text }} ¦ {{ n = §whole }} ¦ {{ texts = §texts }}",
        ["item"] = """
            [{{ s }}{{ n }}] ¦ {{ for.index + 1 }}/{{ for.length }} ¦ §block{{ if !for.last }}, {{ end }} ¦ §block;
            {{ for.rindex }}{{ for.first }}{{ for.even }}{{ for.odd }} ¦ {{ array.cycle ["odd", "even"] }} ¦ {{ for.changed }}
            {{ if §test; break; end }}§block ¦ {{ if §test; continue; end }}§block
            """,
        ["value"] = """
            §text ¦ §text ¦ §text ¦ §whole ¦ §whole ¦ §real ¦ §bool ¦ §texts ¦ §nums
            opt ¦ some ¦ maybe ¦ counts ¦ reals ¦ {a: §whole, "b c": §texts} ¦ opt ?! §text ¦ §absent ?? "none" ¦ §absent == null
            §text | string.ends_with "a" ? §text : §text ¦ §text | string.upcase | string.append §text ¦ §texts | array.size > 1
            """,
        ["absent"] = """
            opt ¦ user?.nick ¦ extras?.size ¦ opt?.size
            (§absent | string.upcase) ¦ (opt | downcase) ¦ (opt | string.strip) ¦ (opt | truncate 40) ¦ (opt | string.lstrip) ¦ (extras | array.first)
            """,
        ["text"] = """
            s ¦ t ¦ s ¦ user.name ¦ user["name"] ¦ "a" ¦ 'it\'s' ¦ ", " ¦ "\u2022\n\\" ¦ `raw\n`
            (§text | upcase) ¦ (string.upcase §text) ¦ (§text | downcase) ¦ (§text | string.downcase) ¦ (§text | strip) ¦ (§text | string.strip)
            (§text | string.lstrip) ¦ (§text | string.rstrip) ¦ (§text | string.capitalize) ¦ (§text | string.capitalizewords) ¦ (§text | string.handleize)
            (§text | string.escape) ¦ (§text | string.literal) ¦ (§text | string.strip_newlines) ¦ (§plain | truncate §small) ¦ (§plain | string.truncate 5 "~")
            (§text | string.md5) ¦ (§text | string.sha1) ¦ (§text | string.sha256) ¦ (§text | string.sha512) ¦ (§text | string.base64_encode | string.base64_decode)
            (§text | string.hmac_sha1 t) ¦ (§text | string.hmac_sha256 t) ¦ (§text | string.hmac_sha512 t) ¦ (§text | string.truncatewords 2)
            (§text | html.strip) ¦ (§text | html.escape) ¦ (§text | html.newline_to_br) ¦ (§text | html.url_encode) ¦ (§text | html.url_escape)
            (§text | string.append §scalar) ¦ (§text | string.prepend §text) ¦ (string.pluralize §small "item" "items") ¦ (§text | string.remove "a")
            (§text | string.remove_first "a") ¦ (§text | string.remove_last "a") ¦ (§text | string.replace "a" §text) ¦ (§text | string.replace_first "a" "_" fromEnd: §bool)
            (§text | string.slice §small) ¦ (§text | string.slice 1 §small) ¦ (§text | string.slice1 §small) ¦ (§text | string.pad_left 9) ¦ (§text | string.pad_right 9)
            (§text | regex.escape | regex.unescape) ¦ (§text | regex.replace `(\w)a` "$1" "i") ¦ (§text + §scalar) ¦ (§number + §text) ¦ (§text * §small) ¦ $"{§number} and {s}"
            (§texts | join §text) ¦ (§nums | array.join ", ") ¦ (§texts | array.join "/" @string.upcase) ¦ ((§texts | array.first) ?? "-") ¦ ((§texts | array.last) ?? "-")
            (opt ?? §text) ¦ (opt | default "none") ¦ (§text | object.default "none") ¦ (user.nick ?? "-") ¦ (§test ? §text : §text) ¦ (§texts | array.add "z")[-1]
            (§scalar | json) ¦ (user | json) ¦ (§nums | object.to_json) ¦ (§number | math.format "0.00") ¦ (§whole | object.format "N0" "de-DE")
            (§date | date.to_string "%F %T %a") ¦ (date.parse_to_string "29 Feb 2024" "%d %B %Y") ¦ (`{"a":"b"}` | object.from_json).a
            """,
        ["plain"] = "\"ada lovelace\" ¦ (§text | string.md5) ¦ (§text | html.url_encode)",
        ["date"] = """
            (date.parse "2024-02-29 13:05:09")
            (§date | date.add_days §small) ¦ (§date | date.add_months §small) ¦ (§date | date.add_years 1) ¦ (§date | date.add_hours 1.5) ¦ (§date + §span)
            (§date | date.add_minutes §small) ¦ (§date | date.add_seconds §small) ¦ (§date | date.add_milliseconds 1500)
            """,
        ["span"] = """
            (timespan.from_days §small) ¦ (timespan.from_hours 1.5) ¦ (timespan.from_minutes 90) ¦ (timespan.from_seconds §small) ¦ (timespan.from_milliseconds 1500)
            (timespan.parse "1.02:03:04") ¦ (§date - §date) ¦ (§span + §span)
            """,
        ["scalar"] = "§text ¦ §whole ¦ §real ¦ §bool",
        ["number"] = "§whole ¦ §real",
        ["small"] = "0 ¦ 1 ¦ 2 ¦ 6 ¦ (-1) ¦ (n % 4)",
        ["whole"] = """
            n ¦ m ¦ n ¦ big ¦ user.age ¦ 0 ¦ 2 ¦ 60 ¦ (-3)
            (§whole + §whole) ¦ (§whole - §whole) ¦ (§whole * §whole) ¦ (§whole // §whole) ¦ (§whole % §whole) ¦ (-§whole) ¦ (n + m * 2 - 7 // 2)
            (§whole | math.abs) ¦ (§whole | math.plus §whole) ¦ (§whole | math.minus §whole) ¦ (§whole | math.times §whole) ¦ (§whole | math.modulo 7)
            (§text | size) ¦ (§text | format width: 9 | size) ¦ (§text | string.size) ¦ (§texts | array.size) ¦ (counts | object.size) ¦ (§nums).size ¦ s.size ¦ (§text | string.index_of "a")
            ((§text | string.to_int) ?? 0) ¦ ((§text | string.to_long) ?? 0) ¦ (some ?? 5) ¦ (some | default 5) ¦ (counts["size"] ?? -1) ¦ (counts[§text] ?? -1)
            (§test ? §whole : §whole) ¦ §date.day_of_year ¦ §span.hours ¦ §span.milliseconds
            """,
        ["real"] = """
            x ¦ y ¦ 0.5 ¦ 2.0 ¦ 0.00005 ¦ 1.5e21
            (§real + §number) ¦ (§number - §real) ¦ (§real * §number) ¦ (§number / §number) ¦ (§real // §number) ¦ (§number % §real) ¦ (-§real)
            (§real | math.abs) ¦ (§number | math.ceil) ¦ (§number | math.floor) ¦ (§number | math.round) ¦ (§real | math.round 2) ¦ (§number | math.divided_by §real) ¦ (§number | math.divided_by 7)
            ((§text | string.to_double) ?? 0.5) ¦ (("2.5" | string.to_float) ?? 0.5) ¦ §span.total_milliseconds ¦ §span.total_hours
            """,
        ["test"] =
            "§bool ¦ §bool ¦ §bool ¦ §text ¦ §whole ¦ §real ¦ §texts ¦ opt ¦ some ¦ maybe ¦ extras ¦ counts ¦ user.nick",
        ["bool"] = """
            flag ¦ user.vip ¦ true ¦ (s == t) ¦ (n > 2)
            (!§test) ¦ (§bool && §test) ¦ (§test || §bool) ¦ (§number < §number) ¦ (§number >= §number) ¦ (§number == §number) ¦ (§text != §text)
            (§text <= §text) ¦ (§bool == §bool) ¦ (§nums == §nums) ¦ (some > 2) ¦ (some <= 2) ¦ (some == 0) ¦ (opt == "") ¦ (maybe == false) ¦ (§date < §date)
            (§texts == empty) ¦ (!s.empty?) ¦ texts.empty? ¦ (§text | string.empty) ¦ (§text | string.whitespace) ¦ (§scalar | math.is_number)
            (§text | string.contains §text) ¦ (§text | string.starts_with "a") ¦ (§text | string.ends_with §text) ¦ (§text | string.equals_ignore_case "ADA")
            (§texts | array.contains §text) ¦ (§nums | array.contains §small) ¦ (§texts | array.any @string.starts_with "a") ¦ (§texts | array.any @string.empty)
            (counts | object.has_key "size") ¦ (user | object.has_value "nick")
            """,
        ["texts"] = """
            texts ¦ texts ¦ user.tags ¦ (["b", "A", "a"]) ¦ ([s, t])
            (§text | string.split ",") ¦ (§text | regex.split `\s+`) ¦ (§text | regex.match `(\w)(\w)`) ¦ (§text | regex.matches `a(.)` | array.each @json)
            (§texts | array.sort) ¦ (§texts | array.uniq) ¦ (§texts | array.reverse) ¦ (§texts | array.add §text) ¦ (§texts | array.add_range §texts)
            (§texts | array.concat §texts) ¦ (§texts | array.limit §small) ¦ (§texts | array.offset §small) ¦ (§texts | array.remove_at §small)
            (§texts | array.insert_at 0 §text) ¦ (§texts | array.each @string.strip) ¦ (§texts | array.filter @string.empty) ¦ (extras ?? [])
            (§people | array.map "name") ¦ (§people | array.map "nick" | array.compact) ¦ (counts | object.keys)
            """,
        ["nums"] = """
            nums ¦ nums ¦ ([3, 1, 2]) ¦ ([n, m])
            (1..§small) ¦ (0..<§small) ¦ (§nums | array.sort) ¦ (§nums | array.uniq) ¦ (counts | object.values) ¦ (§people | array.map "age") ¦ (§nums | array.each @math.abs)
            """,
        ["people"] = "people\n(§people | array.sort \"age\") ¦ (§people | array.reverse)",
    };

    [Fact]
    public void Drawn_templates_give_what_Scriban_gives() =>
        new Comparison(ScribanReference.Render).Run(
            random =>
                WithoutWrittenZeros(
                    Pool.For("scriban", "." + Templates.Draw("block", random, depth: random.Next(3, 7)), random)
                ) with
                {
                    KeepsWholeNumbers = false,
                },
            output
        );

    [Fact]
    public void The_templates_draw_on_every_function_whose_result_is_fixed() =>
        Assert.All(
            ScribanFunctions.Catalog.Names.Except([
                "date.now",
                "date.utc_now",
                "math.uuid",
                "math.random",
                "output_json",
            ]),
            name => Assert.Contains(name, Templates.Text)
        );

    // Where no type is declared, JSON's 2.0 keeps its zero. The reference is handed a double, which has none.
    private static Trial WithoutWrittenZeros(Trial trial) =>
        trial.Header.Contains("float")
            ? trial
            : trial with
            {
                Inputs = [.. trial.Inputs.Select(inputs => Regex.Replace(inputs, @"\.0\b", ".25"))],
            };
}
