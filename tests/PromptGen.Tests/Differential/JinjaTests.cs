using System.Text.RegularExpressions;
using PromptGen.Compiler.Functions;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

public class JinjaTests(ITestOutputHelper output)
{
    private static readonly Grammar Templates = new()
    {
        ["block"] = """
            {{ §value }}
            {{ §value }} ¦ {{ §value }} ¦ §block§gap§block ¦ §block, §block
            {% if §test %}§block{% endif %} ¦ {% if §test %}§block{% else %}§block{% endif %}
            {% if §test %}A{% elif §test %}§block{% else %}C{% endif %}
            {% for s in §texts %}§item{% endfor %} ¦ {% for n in §nums %}§item{% else %}§block{% endfor %}
            {% for s in §texts if §test %}§item{% else %}none{% endfor %} ¦ {% for user in §people %}§item{% endfor %}
            {% for s, n in §pairs %}{{ s }}={{ n }}§item{% endfor %} ¦ {% for t in counts %}{{ counts[t] }}§item{% endfor %}
            §set§block ¦ {% if §test %}§set{% endif %}{{ s }}{{ n }} ¦ {% for s in §texts %}§set§item{% endfor %}{{ s }}{{ n }}
            {% for s in §texts %}{% if §test %}§set{% endif %}{{ s }}{{ n }}{% else %}§set{% endfor %}{{ t }}
            {% set t %}§set§block{% endset %}{{ t|trim }}{{ s }}{{ n }}
            {% for s in §texts %}{% set outer = loop %}{% for n in §nums %}{{ outer.index }}.{{ loop.index }}{% endfor %}{% endfor %}
            a§gap{%- if §test -%}§gap b§gap{%- endif %}§gap c ¦ a§gap{{- §value -}}§gap b ¦ a§gap{#- note -#}§gap b{# note #}
            a§gap{% raw %}{{ s }} {% if %}{% endraw %}§gap b ¦ a§gap{%+ if §test +%}§gap b§gap{% endif %}¶c
            """,
        ["gap"] = "¶ ¦ . ¦ ¶ ¶ ¦ . ¶",
        ["set"] = "{% set s = §text %} ¦ {% set t = §text %} ¦ {% set n = §whole %} ¦ {% set texts = §texts %}",
        ["item"] = """
            [{{ s }}{{ n }}] ¦ {{ loop.index }}/{{ loop.length }} ¦ §block{% if not loop.last %}, {% endif %} ¦ §block;
            {{ loop.index0 }}{{ loop.revindex }}{{ loop.revindex0 }}{{ loop.first }} ¦ {{ loop.cycle('odd', 'even') }}
            {% if §test %}{% break %}{% endif %}§block ¦ {% if §test %}{% continue %}{% endif %}§block
            """,
        ["value"] = """
            §text ¦ §text ¦ §text ¦ §whole ¦ §whole ¦ §real ¦ §real ¦ §bool ¦ §texts ¦ §nums ¦ §reals
            opt ¦ some ¦ maybe ¦ amount ¦ user.nick ¦ counts ¦ (§whole, §text) ¦ §text, §real ¦ (§whole,) ¦ §pairs
            §text if §test ¦ opt or §whole ¦ some and §text ¦ m and §number / m ¦ n or 'none' ¦ texts[:m] ¦ n|d('none', true) ¦ [§whole, §real, §bool] ¦ {'a': §whole, 'b': §texts}
            """,
        ["text"] = """
            s ¦ t ¦ s ¦ user.name ¦ user['name'] ¦ 'a' ¦ "it's" ¦ ', ' ¦ '\u2022 \x41\n\\\d' ¦ 'x' "y"
            §text|upper ¦ §text|lower ¦ §text|capitalize ¦ §text|title ¦ §text|trim ¦ §text|trim('a ') ¦ §text|e ¦ §text|escape ¦ §text|safe
            (§text).upper() ¦ (§text).lower() ¦ (§text).title() ¦ (§text).capitalize() ¦ (§text).strip() ¦ (§text).lstrip() ¦ (§text).rstrip(§text)
            §text|replace(§text, §text) ¦ §text|replace('a', '_', §small) ¦ (§text).replace(' ', §text) ¦ §text|reverse
            §text|truncate(9) ¦ §text|truncate(7, true) ¦ §text|truncate(length=6, end='…', leeway=0) ¦ §text|truncate(§small + 3, true, '', 0)
            §text|indent ¦ §text|indent(2, true) ¦ §text|indent(width='> ', blank=true)
            (§text ~ §scalar) ¦ (§scalar ~ §texts) ¦ (§text + §text) ¦ (§text * §small) ¦ (§scalar)|string ¦ §nums|string
            (§text)[§small:] ¦ (§text)[:§small] ¦ (§text)[1:-1] ¦ (§text)[::-2] ¦ ((§text ~ 'z')[0]) ¦ ((§text ~ 'z')[-1]) ¦ §text|first|d('-') ¦ §text|last|d('-')
            §texts|join ¦ §texts|join(§text) ¦ §nums|join(', ') ¦ §reals|join('/') ¦ §people|join(', ', attribute='name') ¦ (§text).join(§texts)
            §texts|first|default('-') ¦ §texts|last|d('-') ¦ §texts|min|d('-') ¦ §texts|max(case_sensitive=true)|d('-') ¦ (§texts + ['z'])[0]
            opt|default('none') ¦ §text|default('none', true) ¦ (opt or §text) ¦ user.nick|d(§text) ¦ (§text if §test else §text)
            (§scalar)|tojson ¦ §texts|tojson ¦ §reals|tojson ¦ user|tojson(indent=2) ¦ counts|tojson ¦ §texts|dump
            '%s and %5s|%-5s|'|format(§scalar, §text, §text) ¦ '%d %03d %+d %x%%'|format(§number, §whole, §whole, §whole)
            '%.2f %8.1f %f %.0f'|format(§number, §number, §number, §number) ¦ '%e %.3g %g %r'|format(§number, §number, §number, §scalar)
            ('%s: %d' % (§text, §whole)) ¦ ('%.1f%%' % §number) ¦ ('%.3s' % §text)
            """,
        ["scalar"] = "§text ¦ §whole ¦ §real ¦ §bool",
        ["number"] = "§whole ¦ §real ¦ amount",
        ["small"] = "0 ¦ 1 ¦ 2 ¦ 6 ¦ (-1) ¦ (n % 4)",
        ["whole"] = """
            n ¦ m ¦ n ¦ big ¦ user.age ¦ 0 ¦ 2 ¦ 60 ¦ 1_000 ¦ (-3)
            (§whole + §whole) ¦ (§whole - §whole) ¦ (§whole * §whole) ¦ (§whole // §whole) ¦ (§whole % §whole) ¦ (-§whole) ¦ (n + m * 2 - 7 // 2)
            §whole|abs ¦ §real|int ¦ §text|int ¦ §text|int(7) ¦ §bool|int ¦ §whole|int ¦ §whole|round ¦ §whole|round(-2) ¦ (§bool + §bool)
            §text|length ¦ §texts|length ¦ §nums|count ¦ counts|length ¦ §text|wordcount
            §nums|sum ¦ §people|sum(attribute='age') ¦ §nums|sum(start=§whole) ¦ §nums|min|d(0) ¦ §nums|max|d(0) ¦ §nums|first|d(0) ¦ (§nums + [4])[-1]
            some|default(5) ¦ (some or §whole) ¦ counts.get('size', 0) ¦ counts.get(§text, -1) ¦ counts['size']|d(-1) ¦ counts.length|d(-1)
            (§people|max(attribute='age')).age|d(0) ¦ (§whole if §test else §whole)
            """,
        ["real"] = """
            x ¦ y ¦ 0.5 ¦ 2.0 ¦ 0.00005 ¦ 1e3 ¦ 2.5e-9
            (§real + §number) ¦ (§number - §real) ¦ (§real * §number) ¦ (§number / §number) ¦ (§real // §number) ¦ (§number % §real) ¦ (-§real)
            (amount // 2) ¦ (amount + 1) ¦ §real|abs ¦ §real|round ¦ §number|round(§small) ¦ §number|round(1, 'floor') ¦ §number|round(method='ceil')
            §number|float ¦ §text|float ¦ §text|float(1.5) ¦ §reals|sum ¦ §reals|max|d(0.5)
            """,
        ["test"] =
            "§bool ¦ §bool ¦ §bool ¦ §text ¦ §whole ¦ §real ¦ §texts ¦ opt ¦ some ¦ maybe ¦ extras ¦ counts ¦ user.nick",
        ["bool"] = """
            flag ¦ user.vip ¦ true ¦ False ¦ (s == t) ¦ (n > 2)
            (not §test) ¦ (§bool and §bool) ¦ (§bool or not §test) ¦ (§number < §number) ¦ (§number >= §number) ¦ (§number == §number)
            (§text != §text) ¦ (§text <= §text) ¦ (1 < §whole <= 7) ¦ (§nums == §nums) ¦ (§nums < §nums) ¦ (§bool == §bool)
            (§text in §text) ¦ (§text in §texts) ¦ (§whole not in §nums) ¦ (§number in [1, 2, 3]) ¦ (§text in counts) ¦ (§text in ('a', 'b'))
            (§text).startswith(§text) ¦ (§text).endswith(('a', 'job')) ¦ (opt is defined) ¦ (some is undefined) ¦ (user.nick is not defined) ¦ (s is none)
            ((§scalar) is string) ¦ ((§scalar) is number) ¦ ((§scalar) is integer) ¦ ((§scalar) is float) ¦ ((§scalar) is boolean) ¦ (§bool is true) ¦ (§bool is false)
            (counts is mapping) ¦ (§texts is iterable) ¦ ((§scalar) is sequence) ¦ (§whole is even) ¦ (§number is odd) ¦ (§whole is divisibleby 3)
            (§whole is eq(§whole)) ¦ (§text is equalto 'a') ¦ (§bool is sameas true) ¦ (n is ne m) ¦ (n is lt m) ¦ (§number is lessthan(2))
            (§number is le 2) ¦ (n is gt m) ¦ (§number is greaterthan(2)) ¦ (§number is ge 2) ¦ (§text is in texts)
            """,
        ["texts"] = """
            texts ¦ texts ¦ user.tags ¦ ['b', 'A', 'a'] ¦ [s, t]
            (§text).split() ¦ (§text).split(',') ¦ (§text).split(None, 1) ¦ (§text).split(' ', maxsplit=1) ¦ (§text)[:3]|list
            §texts|sort ¦ §texts|sort(reverse=true) ¦ §texts|sort(case_sensitive=true) ¦ §texts|unique|list ¦ §texts|reverse|list
            (§texts)[1:] ¦ (§texts + §texts) ¦ (§texts * 2) ¦ extras|default([]) ¦ counts|list ¦ counts.keys()|list ¦ counts|sort
            §texts|map('upper')|list ¦ §texts|map('trim')|list ¦ §texts|map('replace', 'a', §text)|list ¦ §nums|map('string')|list
            §people|map(attribute='name')|list ¦ §people|map(attribute='nick', default='-')|list
            §texts|select|list ¦ §texts|reject('equalto', §text)|list
            """,
        ["nums"] = """
            nums ¦ nums ¦ [3, 1, 2] ¦ [n, m]
            range(§small)|list ¦ range(1, §small + 9, 3)|list ¦ range(3, 0, -1)|list ¦ §nums|sort ¦ §nums|unique|list ¦ (§nums)[::-1]
            counts.values()|list ¦ §people|map(attribute='age')|list ¦ §texts|map('length')|list ¦ §nums|map('abs')|list
            §nums|select('odd')|list ¦ §nums|reject('>', §whole)|list
            """,
        ["reals"] = "reals ¦ [x, 1.0]\n§reals|sort ¦ §reals|map('round', 1)|list",
        ["people"] = """
            people
            §people|sort(attribute='name') ¦ §people|sort(attribute='vip,age', reverse=true) ¦ §people|unique(attribute='vip')|list
            §people|selectattr('vip')|list ¦ §people|rejectattr('nick', 'defined')|list ¦ §people|selectattr('age', 'gt', §whole)|list
            """,
        ["pairs"] =
            "counts.items()|list ¦ counts|items|list ¦ counts|dictsort ¦ counts|dictsort(by='value', reverse=true) ¦ counts|dictsort(true)",
    };

    [JinjaFact]
    public void Drawn_templates_give_what_Jinja2_gives() =>
        new Comparison(Programs.Jinja).Run(
            random => Pool.For("jinja", Templates.Draw("block", random, depth: random.Next(3, 7)), random),
            output
        );

    [Fact]
    public void The_templates_draw_on_every_filter_method_and_test() =>
        Assert.All(
            JinjaFunctions
                .Catalog.Names.Concat(JinjaFunctions.Tests)
                .Except(["add", "floordiv", "mod", "test", "output_json"]),
            name => Assert.Matches($@"(\||\.|is |^){Regex.Escape(name)}\b", Templates.Text.Replace("\n", "\n|"))
        );
}
