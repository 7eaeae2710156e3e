using Xunit.Abstractions;

namespace PromptGen.Tests.Differential;

public class HandlebarsTests(ITestOutputHelper output)
{
    // A rule for each context: the inputs, a person, and an item that is a single value.
    private static readonly Grammar Templates = new()
    {
        ["block"] = """
            {{§value}} ¦ {{{§value}}} ¦ {{this.s}} ¦ {{./n}} ¦ {{@root.t}}
            §block§gap§block ¦ §block, §block ¦ {{json §data}} ¦ {{json §data indent=2}}
            {{#if §value}}§block{{/if}} ¦ {{#unless §value}}§block{{else}}§block{{/unless}}
            {{#if §value}}A{{else if §value}}§block{{else}}C{{/if}} ¦ {{#if §number includeZero=true}}§block{{else}}B{{/if}}
            {{#unless §number includeZero=true}}A{{^}}B{{/unless}} ¦ {{#if §value}}A{{else each texts}}{{this}}{{else}}C{{/if}}
            {{#ifEquals §scalar §scalar}}A{{else}}B{{/ifEquals}} ¦ {{#unlessEquals §number §number}}§block{{/unlessEquals}}
            {{#ifEquals s "a"}}A{{/ifEquals}} ¦ {{#ifEquals flag true}}A{{else}}B{{/ifEquals}}
            {{#each §list}}§item{{/each}} ¦ {{#each §list}}§item{{else}}§block{{/each}} ¦ {{#each counts}}{{@key}}=§item{{/each}}
            {{#each §list as |one i|}}{{i}}:{{one}}§item{{/each}} ¦ {{#each counts as |one key|}}{{key}}:{{one}}{{/each}}
            {{#each people}}§person{{/each}} ¦ {{#with user}}§person{{/with}} ¦ {{#with user as |one|}}{{one.name}}{{/with}}
            {{#with §scalar}}[{{this}}{{../t}}]{{else}}none{{/with}} ¦ {{#user}}§person{{/user}} ¦ {{#people}}§person{{/people}}
            {{#flag}}§block{{/flag}} ¦ {{^flag}}§block{{/flag}} ¦ {{#maybe}}A{{else}}B{{/maybe}} ¦ {{#texts}}§item{{/texts}} ¦ {{^extras}}none{{/extras}}
            {{#n}}[{{.}}]{{/n}}{{^n}}none{{/n}} ¦ {{#opt}}[{{.}}]{{/opt}}{{^opt}}none{{/opt}} ¦ {{#some}}yes{{else}}no{{/some}}
            {{#if (lookup counts "a")}}A{{/if}} ¦ {{#with (lookup people 0)}}{{name}}{{/with}}
            a§gap{{~§value~}}§gap b ¦ a§gap{{#if §value}}§gap b§gap{{else}}§gap c§gap{{/if}}§gap d
            a§gap{{~#if §value~}}§gap b§gap{{~else~}}§gap c§gap{{~/if~}}§gap d ¦ a§gap{{#each §list}}§gap{{this}}§gap{{~/each}}§gap d
            a§gap{{! note }}§gap b{{!-- {{s}} --}} ¦ a§gap{{~! note ~}}§gap b ¦ \{{s}} \\{{s}}
            """,
        ["gap"] = "¶ ¦ ¶ ¦ . ¦ ¶ ¶ ¦ . ¶ ¦ ¶\t",
        ["item"] = """
            {{this}}; ¦ {{.}}{{#unless @last}}, {{/unless}} ¦ {{@index}}{{@first}} ¦ {{this}}{{../s}} ¦ {{@root.n}}
            §item§item ¦ {{#if this}}yes{{else}}no{{/if}} ¦ {{json this}} ¦ {{#ifEquals @index 1}}second{{/ifEquals}} ¦ {{#if @first}}§item{{/if}}
            """,
        ["person"] = """
            {{name}} ¦ {{this.age}} ¦ {{nick}} ¦ {{vip}} ¦ {{tags}} ¦ {{../s}} ¦ {{@root.n}}
            §person §person ¦ {{#if nick}}§person{{else}}§person{{/if}} ¦ {{tags.length}} ¦ {{json this}}
            {{#vip}}§person{{/vip}} ¦ {{^vip}}§person{{/vip}} ¦ {{#nick}}{{this}}{{../name}}{{../../t}}{{/nick}}
            {{#each tags}}{{this}}{{../name}}{{../../t}}{{@index}}{{/each}} ¦ {{#with this}}{{name}}{{../s}}{{/with}}
            {{#each @root.people}}{{#vip}}{{@index}}{{name}}{{/vip}}{{#each tags}}{{@../index}}{{/each}}{{/each}}
            """,
        ["value"] = """
            §scalar ¦ §scalar ¦ §list ¦ opt ¦ some ¦ maybe ¦ user.nick
            texts.length ¦ extras.length ¦ s.length ¦ counts.size ¦ counts.length ¦ user/name ¦ user.[age]
            """,
        ["data"] = "§scalar ¦ §list ¦ user ¦ people ¦ counts",
        ["scalar"] = "s ¦ t ¦ flag ¦ user.name ¦ §number ¦ §number",
        ["number"] = "n ¦ m ¦ x ¦ amount ¦ user.age",
        ["list"] = "texts ¦ nums ¦ reals ¦ extras ¦ user.tags",
    };

    [HandlebarsFact]
    public void Drawn_templates_give_what_Handlebars_gives() =>
        new Comparison(Programs.Handlebars).Run(
            random => Pool.For("handlebars", Templates.Draw("block", random, depth: random.Next(2, 6)), random),
            output
        );
}
