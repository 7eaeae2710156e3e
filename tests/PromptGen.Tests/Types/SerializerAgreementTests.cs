using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CsCheck;

namespace PromptGen.Tests.Types;

/// <summary>Random C# types, read from random JSON by a prompt and by System.Text.Json.</summary>
public class SerializerAgreementTests
{
    private const string Shared = """
        using System; using System.Collections.Generic; using System.Collections.Immutable; using System.Text.Json.Serialization;
        public enum Tier { Free, [JsonStringEnumMemberName("gold_plus")] Gold }
        [Flags] public enum Rights { None = 0, Read = 1, Write = 2 }
        [method: JsonConstructor] public record struct Point(int X, int Y = 7);
        [JsonDerivedType(typeof(Circle), "circle"), JsonDerivedType(typeof(Square), 4), JsonDerivedType(typeof(Figure), "any")] public record Figure(string Name);
        public record Circle(string Name, double Radius) : Figure(Name);
        public record Square(string Name, Figure? Inner) : Figure(Name);
        public class Counted : IJsonOnDeserialized { public int N { get; set; } void IJsonOnDeserialized.OnDeserialized() => N++; }
        public class Either { public Either() { } public Either(string? a) => A = a; public string? A { get; set; } = "a"; }

        """;

    private static readonly JsonSerializerOptions Options = new()
    {
        Converters = { new JsonStringEnumConverter() },
        IncludeFields = true,
    };

    /// <summary>A type, a constant of it or null, and values as JSON.</summary>
    private static readonly (string Type, string Constant, string[] Values)[] Kinds =
    [
        ("string", "\"x\\n\"", ["'a'", "''", "'é\\n😀'"]),
        ("string?", "\"none\"", ["'a'", "null"]),
        ("int", "-2", ["0", "-2147483648"]),
        ("long?", "5", ["9007199254740993", "null"]),
        ("byte", "3", ["255"]),
        ("ulong", "3", ["18446744073709551615"]),
        ("double", "0.1", ["1e-7", "2"]),
        ("float?", "0.1f", ["0.3", "null"]),
        ("decimal", "1.50m", ["12.50", "-0.001"]),
        ("bool", "true", ["true", "false"]),
        ("char", "'c'", ["'z'"]),
        ("Tier", "Tier.Gold", ["'Free'", "'gold_plus'"]),
        ("Tier?", "Tier.Gold", ["'Free'", "null"]),
        ("Rights", "Rights.Read | Rights.Write", ["'None'", "'Write, Read'"]),
        ("Guid", "default", ["'6f9619ff-8b86-d011-b42d-00c04fc964ff'"]),
        ("DateOnly", null, ["'2030-01-31'"]),
        ("DateTime", null, ["'2030-01-31T09:30:00'", "'2030-01-31T09:30:00.5Z'"]),
        ("DateTimeOffset?", "null", ["'2030-01-31T09:30:00-05:00'", "null"]),
        ("TimeSpan", null, ["'1.12:00:00'", "'-00:00:01.25'"]),
        ("TimeOnly", null, ["'23:59:01'"]),
        ("Uri", null, ["'https://example.org/a?b'"]),
        ("Version?", "null", ["'1.2.3'", "null"]),
        ("int[]", null, ["[]", "[1,2]"]),
        ("List<Tier?>?", "null", ["['Free',null]", "null"]),
        ("HashSet<string>", null, ["['a','b']"]),
        ("Queue<int>", null, ["[1,2]"]),
        ("ImmutableArray<Point>", null, ["[{'X':1},{'X':2,'Y':0}]"]),
        ("Dictionary<string, List<int>>", null, ["{}", "{'a':[1],'A':[]}"]),
        ("Point?", "null", ["{'X':1}", "null"]),
        (
            "Figure",
            null,
            [
                "{'Name':'f'}",
                "{'$type':'any','Name':'f'}",
                "{'$type':4,'Name':'s','Inner':{'$type':'circle','Name':'c','Radius':1.5}}",
            ]
        ),
        ("Counted", null, ["{'N':1}"]),
        ("Either", null, ["{}", "{'A':null}"]),
        ("System.Text.Json.JsonElement", null, ["{'a':[1,null]}", "3"]),
    ];

    private static readonly Gen<Member> AnyMember = Gen.Select(
        Seeded.Pick(Kinds),
        Gen.Enum<Style>(),
        Gen.Bool,
        Gen.Bool,
        (kind, style, hasDefault, isRenamed) =>
            new Member(
                kind.Type,
                hasDefault && style != Style.Required ? kind.Constant : null,
                kind.Values,
                style,
                isRenamed
            )
    );

    private enum Style
    {
        Parameter,
        Set,
        Init,
        Required,
        Field,
    }

    [Fact]
    public void A_reply_is_read_as_the_serializer_reads_it()
    {
        var types = Seeded.Draw(AnyMember.Array[1, 6], 120);
        var files = types.Select((_, i) => KeyValuePair.Create($"p{i}.md", $"---\noutput:\n  schema: T{i}\n---\nx"));
        var build = new TestProject(files)
        {
            Code = "#pragma warning disable\n" + Shared + string.Concat(types.Select(Declare)),
        }.Build();
        var random = new Random((int)Seeded.Seed);

        Assert.Empty(build.Problems);
        foreach (var (members, index) in types.SelectMany((members, index) => Enumerable.Repeat((members, index), 8)))
        {
            var type = build.Load().GetType($"T{index}");
            var json = Write(members, random);
            var (theirs, ours) = (
                JsonSerializer.Deserialize(json, type, Options),
                TypedPrompt.Parse(build.Call($"p{index}"), json)
            );

            Assert.Equal(
                $"{Declare(members, index)}{JsonSerializer.Serialize(theirs, Options)}",
                $"{Declare(members, index)}{JsonSerializer.Serialize(ours, Options)}"
            );
        }
    }

    private static string Declare(Member[] members, int index)
    {
        var named = members
            .Select(
                (member, i) =>
                    (
                        Member: member,
                        Text: $"{member.Type} M{i}",
                        Attribute: member.IsRenamed ? $"JsonPropertyName(\"its_{i}\")" : null
                    )
            )
            .ToList();
        var parameters = named
            .Where(one => one.Member.Style == Style.Parameter)
            .OrderBy(one => one.Member.Default is not null)
            .Select(one =>
                $"{(one.Attribute is null ? "" : $"[property: {one.Attribute}] ")}{one.Text}{(one.Member.Default is null ? "" : " = " + one.Member.Default)}"
            );
        var properties = named
            .Where(one => one.Member.Style != Style.Parameter)
            .Select(one =>
            {
                var accessors = one.Member.Style switch
                {
                    Style.Field => "",
                    Style.Set => " { get; set; }",
                    _ => " { get; init; }",
                };
                var ending =
                    one.Member.Default is { } value ? $" = {value};"
                    : accessors == "" ? ";"
                    : "";
                return $"{(one.Attribute is null ? "" : $"[{one.Attribute}] ")}public {(one.Member.Style == Style.Required ? "required " : "")}{one.Text}{accessors}{ending}";
            });
        return $"public record T{index}({string.Join(", ", parameters)}) {{ {string.Join(' ', properties)} }}\n";
    }

    private static string Write(Member[] members, Random random)
    {
        var json = new JsonObject();
        foreach (var (member, i) in members.Select((member, i) => (member, i)))
        {
            var mayBeAbsent =
                member.Style != Style.Required && (member.Default is not null || member.Type.EndsWith('?'));
            if (!mayBeAbsent || random.Next(2) == 0)
                json[member.IsRenamed ? $"its_{i}" : $"M{i}"] = JsonNode.Parse(
                    member.Values[random.Next(member.Values.Length)].Replace('\'', '"')
                );
        }

        return json.ToJsonString();
    }

    private sealed record Member(string Type, string Default, string[] Values, Style Style, bool IsRenamed);
}
