using System.Reflection;
using System.Text.Json;
using PromptGen.Compiler.Declarations;

namespace PromptGen.Tests.Generator;

public class ReservedNameTests
{
    private const BindingFlags EveryMember =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.FlattenHierarchy;

    [Fact]
    public void They_are_the_members_that_a_generated_class_inherits()
    {
        var inherited = typeof(Prompt)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsAssignableTo(typeof(Prompt)))
            .SelectMany(type => type.GetMembers(EveryMember))
            .Where(IsSeenByDerivedClass)
            .Select(member => member.Name);

        Assert.Equal(inherited.Distinct().Order(), ReservedNames.All.Order());
    }

    [Theory]
    [InlineData("", "", "MessagesCore OwnOutputCore ReadPartialCore")]
    [InlineData("", "user:\n", "MessagesCore OwnOutputCore ReadPartialCore")]
    [InlineData("output: { schema: { done: boolean } }", "user:\n", "MessagesCore OwnOutputCore ReadPartialCore")]
    [InlineData("output: { schema: Verdict }", "", "MessagesCore ReadPartialCore")]
    public void An_input_may_have_any_of_them(string header, string role, string keptNames)
    {
        var names = ReservedNames.All.Order().ToList();
        var body = string.Join(' ', names.Select(name => $"{{{name}}}"));
        var build = new TestProject
        {
            ["p.md"] = $"---\ndescription: Clashes\n{header}\n---\n{role}{body}",
            Code = "public record Verdict(bool Done);",
        }.Build();

        var prompt = build.Call("p", JsonSerializer.Serialize(names.ToDictionary(name => name)));

        var kept = keptNames.Split(' ');
        var properties = prompt.GetType().GetProperties().Where(property => property.DeclaringType == prompt.GetType());
        Assert.Equal(
            names.Select(name => kept.Contains(name) ? name : name + "Input"),
            properties.Select(property => property.Name)
        );
        Assert.Equal(string.Join(' ', names), Assert.Single(prompt.ToMessages()).Text);
    }

    [Fact]
    public void A_route_has_one_parameter_for_an_input_that_only_some_branches_rename()
    {
        var project = new TestProject
        {
            ["[kind]/typed/ask.md"] = "---\noutput: { schema: Verdict }\n---\nTyped {own_output_core}",
            ["[kind]/free/ask.md"] = "Free {own_output_core}",
            Code = "public record Verdict(bool Done);",
        };

        Assert.Equal(
            "Typed a, Free b",
            project.Text("""prompts.Ask(Kind.Typed, "a") + ", " + prompts.Ask(Kind.Free, "b")""")
        );
    }

    private static bool IsSeenByDerivedClass(MemberInfo member) =>
        member switch
        {
            MethodBase method => !method.IsSpecialName && IsSeenByDerivedClass(method),
            PropertyInfo property => property.GetAccessors(nonPublic: true).Any(IsSeenByDerivedClass),
            EventInfo raised => IsSeenByDerivedClass(raised.AddMethod),
            FieldInfo field => field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly,
            _ => member
                is Type { IsNestedPublic: true }
                    or Type { IsNestedFamily: true }
                    or Type { IsNestedFamORAssem: true },
        };

    private static bool IsSeenByDerivedClass(MethodBase method) =>
        method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;
}
