using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PromptGen.Tests.Types;

public class GeneratedDataTests
{
    private const string Triage = """
        ---
        output:
          schema:
            status(enum): [ready, needs_info]
            labels: string[]
            next_step?: string
            steps?(array): { due_on: date, 'kinds(array)': 'a_b|c' }
            extra?: any
            counts?: { (*): integer }
        ---
        Sort it.
        """;

    private const string Reply =
        """{"status":"needs_info","labels":["a"],"next_step":"call","steps":[{"due_on":"2030-01-31","kinds":["a_b"]}],"extra":{"x":[1]},"counts":{"a":1,"b":2}}""";

    private const string Declarations = $$"""
        var reply = {{"\"\"\""}}{{Reply}}{{"\"\"\""}};
        var value = prompts.Triage().ParseOutput(reply);
        """;

    [Theory]
    [InlineData("JsonSerializerOptions.Default", "\"Status\":\"needs_info\",\"Labels\":[\"a\"],\"NextStep\"")]
    [InlineData("JsonSerializerOptions.Web", "\"status\":\"needs_info\",\"labels\":[\"a\"],\"nextStep\"")]
    [InlineData("JsonSerializerOptions.Strict", "\"Kinds\":[\"a_b\"]")]
    [InlineData("new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower }", Reply)]
    [InlineData(
        "new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, TypeInfoResolver = PromptJson.Resolver }",
        Reply
    )]
    [InlineData("new JsonSerializerOptions { TypeInfoResolver = PromptJson.Resolver }", "\"NextStep\":\"call\"")]
    public void A_reply_goes_through_the_serializer_and_is_read_in_either_spelling(string options, string expected)
    {
        var results = (object[])
            Project()
                .Run(
                    $$"""
                    {{Declarations}}
                    var options = {{options}};
                    var json = JsonSerializer.Serialize(value, options);
                    return new object?[] { json, value, JsonSerializer.Deserialize<TriageOutput>(json, options), JsonSerializer.Deserialize<List<TriageOutput>>($"[{reply}]", options)![0] };
                    """
                );

        Assert.Contains(expected, (string)results[0]);
        Assert.All(results[2..], read => Assert.Equal(results[1], read));
    }

    [Fact]
    public void The_serializer_reads_what_the_release_wrote_and_refuses_what_is_incomplete() =>
        Assert.Equal(
            [
                "NeedsInfo",
                "NeedsInfo",
                "'status' of TriageOutput is required",
                "'labels' of TriageOutput is required",
                "'status' of TriageOutput is none of its enum's values",
                "'status' of TriageOutput is given twice",
            ],
            (
                (string[])
                    Project()
                        .Run(
                            """
                            string Read(string json) { try { return JsonSerializer.Deserialize<TriageOutput>(json.Replace('\'', '"'))!.Status.ToString(); } catch (JsonException fault) { return fault.Message[10..^1]; } }
                            return new[] { "{'Status':1,'Labels':[],'NextStep':null}", "{'Status':'NeedsInfo','Labels':[]}", "{'Labels':[]}", "{'Status':0,'Labels':null}", "{'Status':7,'Labels':[]}", "{'Status':0,'status':1,'Labels':[]}" }.Select(Read).ToArray();
                            """
                        )
            )
        );

    [Fact]
    public void A_converter_for_all_enums_leaves_a_property_in_the_files_spelling() =>
        Assert.Equal(
            "needs_info True",
            Project()
                .Run(
                    Declarations
                        + """
                        var json = JsonSerializer.SerializeToElement(value, AIJsonUtilities.DefaultOptions);
                        return $"{json.GetProperty("status")} {json.Deserialize<TriageOutput>(AIJsonUtilities.DefaultOptions) == value}";
                        """
                )
        );

    [Theory]
    [InlineData("""{"stars":1,"tags":[]}""")]
    [InlineData("""{"stars":"1","tags":[null]}""")]
    public void The_serializer_refuses_a_number_that_could_be_a_name_and_a_null_item(string json)
    {
        var type = new TestProject
        {
            ["p.md"] = "---\noutput:\n  schema: { stars(enum): ['1', '2'], tags: 'string[]' }\n---\nx",
        }
            .Build()
            .Load()
            .GetType("App.Prompts.POutput");

        Assert.Equal(
            """{"stars":"1","tags":[]}""",
            System.Text.Json.JsonSerializer.Deserialize("""{"stars":"1","tags":[]}""", type).ToString()
        );
        Assert.Throws<System.Text.Json.JsonException>(() => System.Text.Json.JsonSerializer.Deserialize(json, type));
    }

    [Fact]
    public void Replies_are_equal_by_content() =>
        Assert.Equal(
            "True True True False False False False",
            Project()
                .Run(
                    $$"""
                    {{Declarations}}
                    TriageOutput Changed(string old, string now) => prompts.Triage().ParseOutput(reply.Replace(old, now));
                    var same = Changed("\"a\":1,\"b\":2", "\"b\":2,\"a\":1");
                    return $"{value == same} {value.Equals((object)same)} {value.GetHashCode() == same.GetHashCode()} {value == Changed("a_b", "c")} {value == Changed("[1]", "[2]")} {value == Changed(":2", ":3")} {value == null}";
                    """
                )
        );

    [Fact]
    public void The_users_own_part_of_a_class_keeps_what_it_defines()
    {
        var project = Project();
        project.Code = """
            namespace App.Prompts { public partial class TriageOutput { public TriageOutput() { } public override bool Equals(object? other) => true; public override int GetHashCode() => 1; } }
            """;
        project["p.md"] = "---\nt(TriageOutput): T\n---\n{{ t.next_step }}";

        Assert.Equal(
            "True call",
            project.Run(Declarations + """return $"{value.Equals("anything")} {prompts.P(value)}";""")
        );
    }

    [Fact]
    public void Old_language_versions_serialize_too()
    {
        var project = Project();
        project.Language = LanguageVersion.CSharp7_3;
        var type = project.Build().Load().GetType("App.Prompts.TriageOutput");

        Assert.Equal(
            Reply,
            System
                .Text.Json.JsonSerializer.Deserialize(Reply, type, System.Text.Json.JsonSerializerOptions.Web)
                .ToString()
        );
    }

    [Theory]
    [InlineData("A+, A, A-", "APlus A AMinus A2=A(obsolete) A3=AMinus(obsolete)")]
    [InlineData("C++, C#, Java", "CPlusPlus CSharp Java C=CPlusPlus C2=CSharp(obsolete)")]
    [InlineData(
        "'-1', '1', '<=5', '1.5', '15'",
        "Minus1 _1 LessOrEqual5 _1Dot5 _15 _12=_1(obsolete) _5=LessOrEqual5 _152=_15(obsolete)"
    )]
    [InlineData("mb, MB, needs-info", "mb MB NeedsInfo Mb=mb Mb2=MB(obsolete)")]
    [InlineData("'', ' x', 'a,b'", "Empty X AB")]
    public void Enum_names_mean_what_they_say_and_released_ones_still_compile(string values, string expected)
    {
        var type = new TestProject { ["p.md"] = $"---\ngrade(enum): [{values}]\n---\n{{grade}}" }
            .Build()
            .Load()
            .GetType("App.Prompts.PGrade");
        var members = type.GetFields().Where(member => member.IsLiteral).ToList();
        string Show(System.Reflection.FieldInfo member)
        {
            var first = members.Find(other => Equals(other.GetValue(null), member.GetValue(null)));
            return first == member
                ? member.Name
                : $"{member.Name}={first.Name}{(member.IsDefined(typeof(ObsoleteAttribute), false) ? "(obsolete)" : "")}";
        }

        Assert.Equal(expected, string.Join(' ', members.Select(Show)));
        Assert.All(members.Select(member => member.GetValue(null)), value =>
            Assert.Equal(
                value,
                System.Text.Json.JsonSerializer.Deserialize(
                    System.Text.Json.JsonSerializer.Serialize(value, type),
                    type
                )
            )
        );
    }

    [Theory]
    [InlineData("TriageOutput", "value", "x", "auto")]
    [InlineData("App.Prompts.TriageOutput", "value", "x", "scriban")]
    [InlineData("any", "value", "x", "auto")]
    [InlineData("List<TriageOutput>", "new List<TriageOutput> { value }", "x[0]", "auto")]
    [InlineData("Case", "new Case([value])", "x.all[0]", "auto")]
    public void One_prompts_reply_is_anothers_input_in_the_files_spelling(
        string type,
        string argument,
        string path,
        string renderer
    )
    {
        var project = Project().With("renderer", renderer);
        project.Code = "public record Case(List<TriageOutput> All);";
        project["p.md"] = $"---\nx({type}): X\n---\n{{{{ {path}.status == 'needs_info' }}}} {{{{ {path} }}}}";

        Assert.Equal("true " + Reply, project.Run($"{Declarations} return prompts.P({argument}).Render();"));
    }

    [Fact]
    public void Enums_routes_and_replies_are_shared_even_with_their_own_prompt()
    {
        var project = Project();
        project["triage.md"] = Triage.Replace("output:", "last?(TriageOutput): L\noutput:") + "{{ last.status }}";
        project["ask/[level]/very-basic/q.md"] = "q";
        project["p.md"] =
            "---\ns(TriageOutputStatus): S\nl(AskLevel): L\noutput:\n  schema: { inner: TriageOutput }\n---\n{s} {l}";

        Assert.Equal(
            "Sort it.needs_info needs_info very-basic True",
            project.Run(
                Declarations
                    + """
                    var prompt = prompts.P(value.Status, App.Prompts.Ask.AskLevel.VeryBasic);
                    return $"{prompts.Triage(value)} {prompt} {prompt.ParseOutput("{inner: " + reply + "}").Inner == value}";
                    """
            )
        );
    }

    [Theory]
    [InlineData("t(TriageOutpt): T", "'TriageOutpt' is not a known type. Did you mean 'TriageOutput'?")]
    [InlineData("t(SameOutput): T", "'SameOutput' could be App.Prompts.A.SameOutput or App.Prompts.B.SameOutput")]
    [InlineData("t: T\noutput:\n  schema: { again: POutput }", "names it within itself")]
    public void A_generated_type_that_cannot_be_used_gets_its_cause(string frontMatter, string expected)
    {
        var project = Project();
        project["a/same.md"] = project["b/same.md"] = Triage;
        project["p.md"] = $"---\n{frontMatter}\n---\n{{t}}";

        Assert.Contains(expected, Assert.Single(project.Build().Problems));
    }

    [Fact]
    public void Another_projects_reply_keeps_its_spelling_and_limits()
    {
        var library = new TestProject
        {
            ["triage.md"] = Triage,
            ["rate.md"] =
                "---\noutput:\n  schema: { properties: { top_score: { type: integer, maximum: 5, description: Stars } }, required: [top_score] }\n---\nx",
        }
            .With("rootNamespace", "Shop")
            .Build();
        var project = new TestProject
        {
            ["p.md"] =
                "---\nt(TriageOutput): T\noutput:\n  schema: RateOutput\n---\n{{ t.status == 'needs_info' }} {{ t }} {{ output_schema }}",
            Code =
                "public static class Caller { public static string Run(string reply) => new App.Prompts.PromptLibrary().P(new Shop.Prompts.PromptLibrary().Triage().ParseOutput(reply)); }",
        };
        project.MoreReferences.Add(MetadataReference.CreateFromImage(library.Image()));
        var build = project.Build().Using(library);

        Assert.Empty(build.Problems);
        Assert.StartsWith(
            $$"""true {{Reply}} {"type":"object","properties":{"top_score":{"type":"integer","description":"Stars (maximum: 5)"}""",
            (string)build.Load().GetType("Caller").GetMethod("Run").Invoke(null, [Reply])
        );
    }

    [Fact]
    public void An_input_or_field_may_be_named_nameof() =>
        Assert.Equal(
            "a b",
            new TestProject
            {
                ["p.md"] =
                    "---\nnameof: N\nitem(object): { nameof: string, value: string }\n---\n{{ nameof }} {{ item.nameof }}",
            }.Text("""prompts.P("a", new("b", "c"))""")
        );

    private static TestProject Project() => new() { ["triage.md"] = Triage };
}
