using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

public class LiquidTests(ITestOutputHelper output)
{
    private static readonly Grammar Templates = new()
    {
        ["block"] = """
            {{ §value }}
            {{ §value }} ¦ {{ §value }} ¦ {% echo §value %} ¦ §block§gap§block ¦ §block, §block
            {% if §test %}§block{% endif %} ¦ {% if §test %}§block{% else %}§block{% endif %} ¦ {% if §test %}Y{% else %}N{% endif %}
            {% if §test %}A{% elsif §test %}§block{% else %}C{% endif %} ¦ {% unless §test %}§block{% elsif §test %}B{% endunless %}
            {% case §word %}§gap{% when 'a', 'b' %}§block{% when 'Ada' or '' %}B{% else %}C{% endcase %} ¦ {% case §count %}{% when 1 %}A{% when 2, 0 %}§block{% endcase %}
            {% case s %}{% when t, 'a' %}§set{{ s }}{% else %}E{% when blank %}B{% when §word %}§block{% endcase %}
            {% for s in §list§window %}§item{% endfor %} ¦ {% for n in §numbers§window %}§item{% else %}§block{% endfor %} ¦ {% assign word = §word | raw %}{% for t in word %}§item{% endfor %}
            {% assign some_people = §people %}{% for user in some_people %}{{ user.name }}§item{% endfor %} ¦ {% for user in people %}§item{% endfor %}
            {% for pair in counts %}{{ pair[0] }}={{ pair.last }}§item{% endfor %}
            §set§block ¦ {% if §test %}§set{% endif %}{{ s }}{{ n }} ¦ {% for s in §list %}§set§item{% endfor %}{{ s }}{{ n }}
            {% for t in §list %}{{ s }}{{ n }}{% if §test %}§set{% endif %}{% else %}§set{% endfor %}{{ s }}
            {% capture t %}§set§block{% endcapture %}{{ t | strip }}{{ s }}{{ n }} ¦ {% assign held = §value %}{% if held %}{{ held }}{% else %}no{% endif %}
            {% for s in §list %}{% for n in §numbers %}{{ forloop.parentloop.index }}.{{ forloop.index }}{% endfor %}{% endfor %}
            a§gap{%- if §test -%}§gap b§gap{%- endif %}§gap c ¦ a§gap{{- §value -}}§gap b ¦ a{% if §test %}¶ §set ¶{% else %}¶{% endif %}b
            a§gap{%- comment -%} {{ s }} {% comment %} {% endcomment %}{%- endcomment -%}§gap b{% # it's a note %} ¦ a§gap{%- raw -%} {{ s }} {% if %} {%- endraw -%}§gap b
            {% capture T %}§block{% endcapture %}{{ t }} ¦ {% for S in §list %}§item{{ ForLoop.index }}{% endfor %} ¦ {% for USER in People %}{{ user.name }}{% endfor %}
            §include ¦ §set§include{{ s }}{{ n }} ¦ {% for t in §list %}{{ s }}§include{% endfor %}
            """,
        ["include"] = """
            {% include 'part' %} ¦ {% include 'part', s: §word, n: 0 %} ¦ {% include 'part' with §word as s %} ¦ {% include 'part' for §list as t %}
            {% render 'part' %} ¦ {% render 'part', s: '', n: §count %} ¦ {% if s %}{% render 'part' with s as t %}{% endif %}
            {% if extras %}{% render 'part' for extras as s, n: n %}{% endif %} ¦ {% render 'part' for user.tags as t %}
            {% include 'part', S: §word, N: 0 %} ¦ {% include 'part' for §list as T %} ¦ {% render 'part', S: 'a', T: 'b', t: 'c' %}
            """,
        ["part"] =
            "{% if s %}({{ s }}{{ t }}{{ n }}){% endif %}\n{{ s }}{{ t }}{{ n }}§set{{ s }}{{ n }} ¦ {% if n %}{{ s }}{{ t }}{% endif %}{% for s in texts %}§set{% endfor %}",
        ["gap"] = "¶ ¦ ¶ ¶",
        ["window"] = " ¦ ¦ ¦ ·reversed ¦ ·limit: §small ¦ ·offset: §small ¦ ·reversed offset: §small, limit: §small",

        // What is assigned is cut, so that no loop can go on doubling it.
        ["set"] = """
            {% assign s = §word %} ¦ {% assign t = §word %} ¦ {% assign n = §whole %} ¦ {% assign texts = §list %} ¦ {% assign S = §word %} ¦ {% assign N = §whole %}
            {% assign s = §text | truncate: 60 %} ¦ {% assign t = §text | truncate: 60 %} ¦ {% assign texts = §texts | slice: 0, 4 %}
            """,
        ["item"] = """
            [{{ s }}{{ n }}] ¦ {{ forloop.index }}/{{ forloop.length }} ¦ §block{% unless forloop.last %}, {% endunless %} ¦ §block;
            {{ forloop.index0 }}{{ forloop.rindex }}{{ forloop.rindex0 }}{{ forloop.first }} ¦ {{ forloop.index | modulo: 2 }}
            {% if §test %}{% break %}{% endif %}§block ¦ {% if §test %}{% continue %}{% endif %}§block
            """,
        ["value"] = """
            §text ¦ §text ¦ §text ¦ §whole ¦ §whole ¦ §real ¦ §real ¦ §texts ¦ §nums ¦ §atom
            §atom | default: §atom ¦ maybe | default: §word, allow_false: true ¦ §texts | first ¦ §nums | last ¦ §numbers ¦ reals | join
            §people | has: 'vip' ¦ §people | has: 'name', §word ¦ §people | find_index: 'age', §count ¦ §people | find: 'vip' | json
            §atom | json ¦ §texts | json ¦ §real | json ¦ user | json ¦ counts | json ¦ §time | date: §pattern
            """,
        ["time"] =
            "'2030-01-05T09:03:07Z' ¦ '2024-02-29 23:59:00 +02:00' ¦ 'March 14, 2016' ¦ '4 Jul 1976' ¦ '1999-12-31' ¦ 1152098955 ¦ '0'",
        ["pattern"] =
            "'%Y-%m-%d %H:%M:%S %z' ¦ '%a %A %b %h %^B %e %-d %_m %j %y %C%%' ¦ '%I %l %k %0e %p %P %L %s %u %w %:z %U %W %V %G' ¦ '%c%n%D%t%x %F %R %T %X %r'",
        ["atom"] =
            "§word ¦ §word ¦ §count ¦ §fraction ¦ §list ¦ flag ¦ user.vip ¦ true ¦ false ¦ nil ¦ opt ¦ some ¦ maybe ¦ extras ¦ user.nick",
        ["word"] = """
            s ¦ t ¦ s ¦ user.name ¦ user['name'] ¦ 'a' ¦ "it's" ¦ ', ' ¦ '' ¦ ' '
            s.first ¦ t.last ¦ texts.first ¦ user.tags.last ¦ texts[0] ¦ texts[-1] ¦ '\0\' ¦ "}} %}" ¦ opt ¦ S ¦ T ¦ User.name
            """,
        ["count"] = """
            n ¦ m ¦ n ¦ user.age ¦ 0 ¦ 2 ¦ 60 ¦ -3
            big ¦ s.size ¦ texts.size ¦ extras.size ¦ user.tags.size ¦ counts.size ¦ counts['size'] ¦ counts.a ¦ nums.first ¦ nums[m] ¦ some ¦ N ¦ TEXTS.size
            """,
        ["fraction"] = "x ¦ y ¦ amount ¦ 0.5 ¦ 2.0 ¦ 0.00005 ¦ -1.50",
        ["operand"] = "§count ¦ §count ¦ §fraction\n§word",
        ["small"] = "0 ¦ 1 ¦ 2 ¦ 6 ¦ -1 ¦ m",
        ["list"] = "texts ¦ texts ¦ user.tags ¦ extras",
        ["numbers"] = "nums ¦ nums ¦ (1..3) ¦ (2..texts.size)",
        ["text"] = """
            §word
            §text | upcase ¦ §text | downcase ¦ §text | capitalize ¦ §text | strip ¦ §text | lstrip ¦ §text | rstrip ¦ §text | squish ¦ §text | raw
            §text | append: §atom ¦ §value | prepend: §word ¦ §text | strip_newlines ¦ §text | newline_to_br ¦ §text | first ¦ §text | last
            §text | remove: §word ¦ §text | remove_first: §word ¦ §text | remove_last: §word ¦ §text | replace: §word ¦ §text | default: §word
            §text | replace: §word, §word ¦ §text | replace_first: §word, §word ¦ §text | replace_last: §word, §word
            §text | truncate ¦ §text | truncate: 7 ¦ §text | truncate: §small, §word ¦ §text | truncatewords: §small ¦ §text | truncatewords: 2, §word
            §text | slice: §small | append: '' ¦ §text | slice: §small, §small | append: '' ¦ §text | raw | reverse | join: ''
            §text | escape ¦ §text | escape | escape_once ¦ §text | strip_html ¦ §text | url_encode ¦ §text | url_encode | url_decode
            §text | base64_encode ¦ §text | base64_encode | base64_decode ¦ §text | base64_url_safe_encode | base64_url_safe_decode
            §texts | join ¦ §texts | join: §word ¦ §nums | join: ', '
            """,
        ["whole"] = """
            §count
            §whole | plus: §count ¦ §whole | minus: §count ¦ §whole | times: §small ¦ §whole | divided_by: §count ¦ §whole | modulo: §count
            §whole | abs ¦ §real | ceil ¦ §real | floor ¦ §real | round ¦ §whole | round: -1 ¦ §whole | at_least: §count ¦ §whole | at_most: §count
            §text | size ¦ §texts | size ¦ counts | size ¦ §nums | sum ¦ §people | sum: 'age' ¦ some | default: 5
            """,
        ["real"] = """
            §fraction
            §real | plus: §operand ¦ §whole | minus: §fraction ¦ §real | times: §small ¦ §whole | times: 0.5 ¦ §real | divided_by: §operand ¦ §whole | divided_by: 2.0
            §real | modulo: §operand ¦ §real | abs ¦ §real | round: §small ¦ §real | at_least: §operand ¦ §real | at_most: §operand ¦ reals | sum ¦ §text | plus: 0
            """,
        ["test"] = """
            §check
            §check ¦ §check and §test ¦ §check or §test
            """,
        ["check"] = """
            §atom ¦ §atom ¦ flag ¦ s == t ¦ n > 2 ¦ §atom != empty ¦ §atom == blank
            §word == §word ¦ §word != §word ¦ §word <= §word ¦ §count < §count ¦ §count >= §fraction ¦ §fraction == §count ¦ §count <> §count
            empty == §atom ¦ blank != §atom ¦ §atom == nil ¦ §list == §list ¦ maybe == false ¦ flag != maybe ¦ counts == empty ¦ counts ¦ user
            §word contains §word ¦ §list contains §word ¦ §numbers contains §count ¦ counts contains §word ¦ §word startswith §word ¦ §word endswith §word ¦ §list endswith §word
            """,
        ["texts"] = """
            §list ¦ §list ¦ 'b,A,a' | split: ','
            §text | split: §word ¦ §texts | sort ¦ §texts | sort_natural ¦ §texts | uniq ¦ §texts | reverse ¦ §texts | concat: texts
            texts | slice: §small, §small ¦ §people | map: 'name' ¦ §people | map: 'nick' | compact
            """,
        ["nums"] =
            "nums\n§nums | sort ¦ §nums | uniq ¦ §nums | sort_natural ¦ §numbers | reverse ¦ §people | map: 'age'",
        ["people"] = """
            people
            §people | sort: 'age' ¦ §people | sort: 'nick' ¦ §people | sort_natural: 'name' ¦ §people | uniq: 'vip' ¦ §people | compact: 'nick'
            §people | where: 'vip' ¦ §people | reject: 'nick' ¦ §people | where: 'age', §count ¦ §people | reject: 'name', §word ¦ §people | where: 'vip', false
            """,
    };

    [Fact]
    public void Drawn_templates_give_what_Fluid_gives() => new Comparison(FluidReference.Render).Run(Draw, output);

    [Fact]
    public void The_templates_draw_on_every_filter() =>
        Assert.All(LiquidFilters.Catalog.Names.Except(["output_json"]), name =>
            Assert.Matches($@"\| {name}\b", Templates.Text)
        );

    private static Trial Draw(Random random)
    {
        var body = Templates.Draw("block", random, depth: random.Next(3, 7)).Replace('·', ' ');
        var part = body.Contains("'part'") ? Templates.Draw("part", random, depth: 3) : "";

        // The pool declares the inputs that a text names, so it is shown the partial too.
        var trial = Pool.For("liquid", (body + part).ToLowerInvariant(), random);
        return trial with
        {
            Body = body,
            Suffix = random.Next(2) == 0 ? ".md" : ".liquid",
            Partials = part.Length > 0 ? new() { ["part"] = part } : [],

            // Fluid takes the double 2.0 for 2, and JSON's 2.0 for itself. The reference cannot know which an input is.
            Inputs = [.. trial.Inputs.Select(inputs => Regex.Replace(inputs, @"(?<=\d)\.0\b", ""))],
        };
    }
}
