namespace PromptGen.Tests.Rendering;

public class IncludeTests
{
    [Fact]
    public void An_include_takes_arguments_and_inherits_the_rest()
    {
        var prompt = new Everywhere(
            new()
            {
                ["chat/p.md"] = "A\n{{ include \"shared/tone\" style: \"kind\" }}\n{{ include 'near' }}\nB\n",
                ["chat/_near.md"] = "near, without a line break",
                ["_near.md"] = "far",
                ["shared/_tone.md"] = "Be {style} to {name}.\n",
            }
        );

        Assert.Equal(
            "A\nBe kind to Ann.\nnear, without a line break\nB\n",
            prompt.Render("""{"name":"Ann"}""", "chat/p")
        );
    }

    [Fact]
    public void An_inherited_input_keeps_its_type_and_default()
    {
        var prompt = new Everywhere(
            new()
            {
                ["p.md"] = "{{ include 'q' }}|{{ include 'q' tone: 'casual' n: n }}",
                ["_q.md"] =
                    "---\nn(int):\ntone(formal|casual):\ninput:\n  default: { tone: formal }\n---\n{{ tone }} {{ n }}",
            }
        );

        Assert.Equal("formal 2|casual 2", prompt.Render("""{"n":2}"""));
        Assert.Equal(
            ["int", "formal|casual"],
            prompt.Direct.Call("p", """{"n":2}""").Info.Inputs.Select(input => input.Type)
        );
    }

    [Fact]
    public void An_include_sees_loop_variables_and_leaks_none_of_its_own()
    {
        var prompt = new Everywhere(
            new()
            {
                ["p.md"] = "{{ for doc in docs }}{{ include 'row' }}{{ end }}{{ label }}",
                ["_row.md"] = "{{ label = doc.title | upcase }}{{ for.index }}{{ label }} ",
            }
        );

        Assert.Equal("0A 1B end", prompt.Render("""{"docs":[{"title":"a"},{"title":"b"}],"label":"end"}"""));
    }

    [Fact]
    public void A_heading_includes_its_section_alone()
    {
        var prompt = new Everywhere(
            new()
            {
                ["p.md"] = "{{ include 'guide#house-style' }}\nend",
                ["_guide.md"] =
                    "# Guide\n{other}\n## House style\n```\n# no heading\n```\n### Detail\n{x}\n\n\n## Next\nno\n",
            }
        );

        Assert.Equal("## House style\n```\n# no heading\n```\n### Detail\nX\nend", prompt.Render("""{"x":"X"}"""));
    }

    [Fact]
    public void A_partial_can_print_its_includers_output_schema() =>
        Assert.StartsWith(
            """Reply as {"type":"object","properties":{"n":""",
            new Everywhere(
                new()
                {
                    ["p.md"] = "---\noutput:\n  schema: { n: integer }\n---\n{{ include 'q' }}",
                    ["_q.md"] = "Reply as {output_schema}",
                }
            ).Render()
        );

    [Fact]
    public void The_hash_covers_included_files_and_defaults()
    {
        static string Hash(string part, string defaults) =>
            new TestProject
            {
                ["p.md"] = "{{ include 'q' }}",
                ["_q.md"] = part,
                ["_defaults.yaml"] = defaults,
            }
                .Build()
                .Call("p")
                .Info.Hash;

        Assert.Equal(
            3,
            new[] { Hash("a", "model: m"), Hash("a", "model: m"), Hash("b", "model: m"), Hash("a", "model: n") }
                .Distinct()
                .Count()
        );
    }
}
