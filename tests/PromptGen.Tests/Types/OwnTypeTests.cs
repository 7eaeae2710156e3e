namespace PromptGen.Tests.Types;

/// <summary>The user's own C# types as replies and inputs.</summary>
public class OwnTypeTests
{
    private const string Usings =
        "using System; using System.Collections.Generic; using System.ComponentModel; using System.ComponentModel.DataAnnotations; using System.Text.Json.Serialization;\n";

    private const string Pets = """
        [JsonPolymorphic(TypeDiscriminatorPropertyName = "kind"), JsonDerivedType(typeof(Cat), "cat"), JsonDerivedType(typeof(Dog), "dog"), JsonDerivedType(typeof(Lion), "lion")]
        public abstract record Pet([Description("What it is called")] string Name);
        public record Cat(string Name, int Lives) : Pet(Name);
        public record Lion(string Name, int Lives, string Value) : Cat(Name, Lives);
        [Description("Barks")] public record Dog(string Name, Pet? Friend) : Pet(Name);
        """;

    [Fact]
    public void Descriptions_limits_and_defaults_are_sent()
    {
        var schema = Prompt(
            "Dish",
            """
            [Description("A dish")] public record Dish([Description("as printed")] string Name, [Range(1, 5)] int Stars, TimeSpan Wait, [Description("Before")] Price Old, Price Now, int Seats = 2);
            [Description("Money")] public record Price([property: MaxLength(3), RegularExpression("[A-Z]+")] string Code);
            """
        )
            .Info.OutputSchema.ToString();

        Assert.All(
            [
                "\"A dish\"",
                "\"as printed\"",
                "(minimum: 1, maximum: 5)",
                "[d.]hh:mm:ss",
                "\"Before\"",
                "\"Money\"",
                "maxLength: 3",
                "pattern: [A-Z]+",
                "(default: 2)",
            ],
            part => Assert.Contains(part, schema)
        );
    }

    [Theory]
    [InlineData("[Range(1, 5)] int", "5", "11")]
    [InlineData("[Range(0.0, 1.0, MinimumIsExclusive = true)] double", "0.1", "0")]
    [InlineData("[Range(typeof(decimal), \"0.5\", \"9\")] decimal", "0.5", "\"0.4\"")]
    [InlineData("[MaxLength(2)] string", "'ab'", "'abc'")]
    [InlineData("[MinLength(1)] List<int>", "[1]", "[]")]
    [InlineData("[Length(1, 1)] Dictionary<string, int>", "{a:1}", "{a:1,b:2}")]
    [InlineData("[StringLength(3, MinimumLength = 2)] string", "'ab'", "'a'")]
    [InlineData("[RegularExpression(\"[a-z]+\")] string", "'abc'", "'abc1'")]
    [InlineData("[Required] string?", "'a'", "null")]
    [InlineData("[Required] string", "'a'", "' '")]
    [InlineData("[EmailAddress] string", "'a@b'", "'a'")]
    [InlineData("[Url] string", "'https://example.org'", "'example.org'")]
    [InlineData("[Base64String] string", "'YQ=='", "'?'")]
    [InlineData("[AllowedValues(\"a\", \"b\")] string", "'b'", "'c'")]
    [InlineData("[AllowedValues(1, 2)] int", "2", "3")]
    [InlineData("[AllowedValues(DayOfWeek.Monday)] DayOfWeek", "'Monday'", "'Friday'")]
    [InlineData("[DeniedValues(\"none\")] string", "'a'", "'none'")]
    [InlineData("[DeniedValues(DayOfWeek.Monday)] DayOfWeek", "'Friday'", "'monday'")]
    [InlineData("TimeSpan", "'1.12:00:00'", "'36:00:00'")]
    [InlineData("TimeSpan", "'-00:00:01.5'", "'36'")]
    [InlineData("TimeOnly", "'09:30:00'", "'2030-01-31T09:30:00+02:00'")]
    [InlineData("Version", "'1.2.3'", "'one'")]
    [InlineData("float", "1e38", "1e39")]
    public void A_limit_is_checked(string member, string good, string bad)
    {
        var prompt = Prompt("R", $"public record R({member} X);");

        Assert.NotNull(TypedPrompt.Parse(prompt, $"{{X: {good}}}"));
        Assert.Equal(
            "$.X",
            Assert.Throws<PromptOutputException>(() => TypedPrompt.Parse(prompt, $"{{X: {bad}}}")).Path
        );
    }

    [Theory]
    [InlineData("""{"kind":"cat","name":"Tom","lives":9}""", "Cat { Name = Tom, Lives = 9 }")]
    [InlineData("""{"Name":"Leo","Lives":1,"value":"v","kind":"lion"}""", "Lion { Name = Leo, Lives = 1, Value = v }")]
    [InlineData(
        """{"value":{"Kind":"Dog","Name":"Rex","Friend":{"kind":"cat","Name":"T","Lives":1}}}""",
        "Dog { Name = Rex, Friend = Cat { Name = T, Lives = 1 } }"
    )]
    [InlineData("""{"kind":"cat","Name":"Tom"}""", "$.Lives")]
    [InlineData("""{"kind":"fox","Name":"Tod"}""", "$.kind")]
    [InlineData("""{"Name":"Tom","Lives":9}""", "$.kind")]
    public void A_reply_can_be_one_of_several_shapes(string reply, string expected) =>
        Assert.Equal(expected, Read(Prompt("Pet", Pets), reply));

    [Fact]
    public void A_private_getter_and_an_inherited_limit_count()
    {
        var prompt = Prompt(
            "R",
            """
            public abstract class Rated { [Range(1, 5)] public abstract int Stars { get; set; } }
            public class R : Rated { public override int Stars { get; set; } public string? Code { private get; set; } public override string ToString() => Code!; }
            """
        );

        Assert.Equal(["c", "$.Stars"], [Read(prompt, "{stars: 1, code: 'c'}"), Read(prompt, "{stars: 11}")]);
    }

    [Fact]
    public void The_sent_schema_accepts_each_shape_with_its_own_fields_only()
    {
        var sent = Prompt("Pet", Pets).Info.OutputSchema.ToString();
        bool Accepts(string json) =>
            Json.Schema.JsonSchema.FromText(sent).Evaluate(System.Text.Json.Nodes.JsonNode.Parse(json)).IsValid;

        Assert.True(Accepts("""{"value":{"kind":"dog","Name":"R","Friend":{"kind":"cat","Name":"T","Lives":1}}}"""));
        Assert.False(Accepts("""{"value":{"kind":"dog","Name":"R","Lives":1}}"""));
        Assert.All(["Barks", "What it is called"], description => Assert.Contains(description, sent));
    }

    [Theory]
    [InlineData("""{"Size":1}""", "Base { Size = 1 }")]
    [InlineData("""{"$type":2,"Size":1,"More":3}""", "Big { Size = 1, More = 3 }")]
    [InlineData("""{"Size":1,"More":3}""", "$.$type")]
    public void A_reply_is_the_base_type_only_if_that_loses_nothing(string reply, string expected) =>
        Assert.Equal(
            expected,
            Read(
                Prompt(
                    "Base",
                    "[JsonDerivedType(typeof(Big), 2)] public record Base(int Size); public record Big(int Size, int More) : Base(Size);"
                ),
                reply
            )
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("scriban")]
    public void An_input_keeps_its_derived_types_fields(string renderer) =>
        Assert.Equal(
            """{"kind":"dog","Friend":{"kind":"lion","Value":"v","Lives":2,"Name":"L"},"Name":"R"} R true 2|""",
            new TestProject
            {
                ["p.md"] =
                    "---\npet(Pet): P\n---\n{{ pet }} {{ pet.name }} {{ pet.kind == 'dog' }} {{ pet.friend.lives }}|{{ pet.lives }}",
                Code = Pets,
            }
                .With("renderer", renderer)
                .Text("""prompts.P(new Dog("R", new Lion("L", 2, "v")))""")
        );

    [Fact]
    public void An_override_sees_the_derived_types_too()
    {
        using var folder = new TempFolder
        {
            ["p.md"] = "{{ pet.lives }}\n```json output\n{\"kind\":\"cat\",\"Name\":\"T\",\"Lives\":1}\n```",
        };
        var build = new TestProject
        {
            ["p.md"] = "---\npet(Pet): P\noutput:\n  schema: Pet\n---\n{pet}",
            Code =
                Usings
                + Pets
                + "public static class Caller { public static string Run(App.Prompts.PromptLibrary prompts) => prompts.P(new Cat(\"T\", 9)); }",
        }.Build();
        using var overrides = PromptGen.Loading.PromptOverrides.FromDirectory(folder.Root);

        Assert.StartsWith(
            "9\n",
            (string)
                build
                    .Load()
                    .GetType("Caller")
                    .GetMethod("Run")
                    .Invoke(null, [build.Library(new PromptOptions { Source = overrides })])
        );
    }

    [Theory]
    [InlineData("""{"kind":"cat","Name":"T","Lives":1}""", null)]
    [InlineData("""{"value":{"kind":"dog","Name":"T"}}""", null)]
    [InlineData("""{"kind":"cat","Name":"T"}""", "the required field 'Lives' is missing")]
    [InlineData("""{"kind":"dog","Name":"T","Lives":1}""", "at $.Lives: there is no such field")]
    [InlineData("""{"Name":"T"}""", "at $.kind: expected one of 'lion', 'cat', 'dog'")]
    public void An_example_is_checked_against_its_own_shape(string example, string expected)
    {
        var problems = Build("Pet", Pets, $"```json output\n{example}\n```").Problems;

        Assert.Equal(expected is null ? 0 : 1, problems.Count);
        Assert.All(problems, problem => Assert.Contains(expected, problem));
    }

    [Theory]
    [InlineData(
        "public class R { [JsonInclude] public int N { get; private set; } }",
        "'R.N' is not asked of the model"
    )]
    [InlineData(
        "public class R { [JsonInclude] private int N { get; set; } }",
        "'R.N' is left out, because generated code cannot see it"
    )]
    [InlineData(
        "public class R { public List<int> Ids { get; } = []; public int Count => Ids.Count; }",
        "'R.Ids' is not asked of the model"
    )]
    [InlineData(
        "public record R(Id Key); [JsonConverter(typeof(object))] public record struct Id(int Value);",
        "'Id' has a [JsonConverter]"
    )]
    [InlineData(
        "public record R([property: JsonConverter(typeof(object))] DateTime At);",
        "'R.At' has a [JsonConverter]"
    )]
    [InlineData(
        "public class R { public System.Net.IPAddress? Host { get; set; } }",
        "cannot read or write a IPAddress"
    )]
    [InlineData(
        "public class R { [JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)] public List<int> L { get; set; } = [1]; }",
        "has no effect"
    )]
    [InlineData("public record R(byte[] Data);", "not as Base64")]
    [InlineData(
        "public class R { [JsonExtensionData] public Dictionary<string, object>? Rest { get; set; } }",
        "[JsonExtensionData] is not supported"
    )]
    [InlineData("public record R([Phone] string Number);", "[Phone] on 'R.Number' is neither sent nor checked")]
    [InlineData(
        "[JsonDerivedType(typeof(S))] public record R; public record S : R;",
        "its [JsonDerivedType] has no name"
    )]
    public void What_cannot_be_honoured_gets_a_warning_where_the_type_is_named(string code, string expected)
    {
        var build = Build("R", code);
        build.Load();

        Assert.StartsWith("p.md(3,11): PG0202: ", Assert.Single(build.Problems));
        Assert.Contains(expected, build.Problems[0]);
    }

    [Theory]
    [InlineData("{{ s }}", 1)]
    [InlineData("{{ [s] | json | upcase }}", 1)]
    [InlineData("{{ s.name }}", 0)]
    public void An_input_gets_the_warning_only_if_it_is_printed_whole(string body, int warnings) =>
        Assert.Equal(
            Enumerable.Repeat("PG0202", warnings),
            new TestProject
            {
                ["p.md"] = "---\ns(Server): S\n---\n" + body,
                Code = "public record Server(string Name, System.Net.IPAddress Host);",
            }
                .Build()
                .Ids
        );

    [Fact]
    public void Tuples_versions_flags_and_hidden_members_print_rightly() =>
        Assert.Equal(
            """{"First":1,"Size":{"Width":2,"Height":3},"Version":"1.2","Rights":"read_only, Write"} 2 2""",
            new TestProject
            {
                ["p.md"] = "---\nr(R): R\n---\n{{ r }} {{ r.size.width }} {{ r.size.item1 }}",
                Code = """
                [Flags] public enum Rights { [JsonStringEnumMemberName("read_only")] Read = 1, Write = 2 }
                public record R((int Width, int Height) Size, Version Version, Rights Rights, [property: JsonPropertyOrder(-1)] int First, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)] string Secret);
                """,
            }.Text("""prompts.P(new R((2, 3), new(1, 2), Rights.Read | Rights.Write, 1, "s"))""")
        );

    [Theory]
    [InlineData(16, "", 0)]
    [InlineData(17, "", 1)]
    [InlineData(17, "model: anthropic/claude", 1)]
    [InlineData(17, "model: openai/gpt", 0)]
    public void More_unions_than_Anthropic_takes_get_a_warning(int count, string model, int warnings) =>
        Assert.Equal(
            Enumerable.Repeat("PG0010", warnings),
            new TestProject
            {
                ["p.md"] =
                    $"---\n{model}\noutput:\n  schema:\n{string.Concat(Enumerable.Range(0, count).Select(i => $"    f{i}?: string\n"))}---\nx",
            }
                .Build()
                .Ids
        );

    private static Build Build(string type, string code, string body = "x") =>
        new TestProject { ["p.md"] = $"---\noutput:\n  schema: {type}\n---\n{body}", Code = Usings + code }.Build();

    private static Prompt Prompt(string type, string code)
    {
        var build = Build(type, code);
        Assert.Empty(build.Problems);
        build.Load();
        return build.Call("p");
    }

    private static string Read(Prompt prompt, string reply)
    {
        try
        {
            return TypedPrompt.Parse(prompt, reply).ToString();
        }
        catch (PromptOutputException fault)
        {
            return fault.Path;
        }
    }
}
