using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.Text;
using PromptGen.CodeFixes;
using PromptGen.CodeFixes.Extracting;

namespace PromptGen.Tests.Extracting;

public class ExtractionTests
{
    private const string Mark = "/**/";

    private static TestProject Project(string members) =>
        new()
        {
            ["taken.md"] = "Hi",
            Code = $$"""
                using System; using System.Linq; using App.Prompts;
                namespace Shop;
                public record Customer(string Name);
                public record Order(Customer? Customer, decimal Total, int Id);
                class Billing
                {
                {{members}}
                }
                """,
        };

    private static async Task<(Extraction Moved, string Code)> MoveAsync(TestProject source, string id = "ask")
    {
        using var project = new ExtractionProject(source);
        var moved = await project.MoveAsync(Mark, id);
        return (moved, (await project.Document.GetTextAsync()).ToString());
    }

    [Theory]
    [InlineData(
        """$"{order.Customer?.Name} owes {order.Total:N2} on {order.Id,8}.\n" """,
        "---\norder(Shop.Order):\n---\n{order.Customer?.Name} owes {order.Total:N2} on {order.Id,8}.\n",
        "Ask(order: order)"
    )]
    [InlineData(
        """$"{string.Join(", ", _tags.Take(2))} {(isVip ? "a" : "b")} {isVip} {GetSummary()}" """,
        "---\ntags(str):\nisVipText(str):\nisVip(str):\nsummary(str):\n---\n{tags} {isVipText} {isVip} {summary}",
        "isVip: isVip.ToString(),"
    )]
    [InlineData(
        """ "Dear " + note + ", " + _tags.Length + " of {n}" """,
        "---\nnote?(str):\ntagsLength(int):\n---\nDear {note}, {tagsLength} of \\{n}",
        "Ask(note: note, tagsLength: _tags.Length)"
    )]
    [InlineData(""" @"Say ""hi"" now" """, "Say \"hi\" now", "Ask()")]
    [InlineData(""" "Sum up {{$input}} as {name}" """, "---\nsyntax: plain\n---\nSum up {{$input}} as {name}", "Ask()")]
    [InlineData(
        """$"system:\nOpen C:\\{note}" """,
        "---\nnote?(str):\nsyntax: scriban\n---\n{{ \"system:\" }}\nOpen C:\\{{ note }}",
        "Ask(note: note)"
    )]
    public async Task A_string_becomes_a_file_that_a_person_would_write(string text, string file, string call)
    {
        var (moved, code) = await MoveAsync(
            Project(
                $"string[] _tags = []; string GetSummary() => \"\";\nstring M(Order order, bool isVip, string? note) => {Mark}{text.Trim()};"
            )
        );

        Assert.Equal(file, moved.Text);
        Assert.Contains(call, code);
    }

    [Theory]
    [InlineData("""string M(PromptLibrary all) => /**/"Be kind";""", "=> /**/all.Ask().Render();")]
    [InlineData("""readonly PromptLibrary _all = new(); string M() => /**/"Be kind";""", "=> /**/_all.Ask().Render();")]
    [InlineData(
        """readonly PromptLibrary _all = new(); static string M() => /**/"Be kind";""",
        "=> /**/new PromptLibrary().Ask().Render();"
    )]
    [InlineData(
        """static string A = /**/"Be kind"; static PromptLibrary All = new();""",
        "= /**/new PromptLibrary().Ask().Render();"
    )]
    [InlineData(
        """readonly PromptLibrary _all; readonly int _n; Billing(PromptLibrary all, string s) { _n = s.Length; _all = all; } string M() => /**/"Be kind";""",
        "/**/_all.Ask()"
    )]
    [InlineData(
        """readonly PromptLibrary _all; readonly string _s; Billing(PromptLibrary all) { _s = M(); _all = all; } string M() => /**/"Be kind";""",
        "/**/new PromptLibrary()"
    )]
    [InlineData(
        """readonly PromptLibrary _all; Billing(PromptLibrary all = null!) => _all = all; string M() => /**/"Be kind";""",
        "/**/new PromptLibrary()"
    )]
    [InlineData("""PromptLibrary All { get; set; } = null!; string M() => /**/"Be kind";""", "/**/new PromptLibrary()")]
    [InlineData(
        """static readonly string A = M(); static readonly PromptLibrary All = new(); static string M() => /**/"Be kind";""",
        "/**/new PromptLibrary()"
    )]
    [InlineData("""class Inner(PromptLibrary all) { string M() => /**/"Be kind"; }""", "/**/all.Ask()")]
    [InlineData(
        """const int Most = 3; int F() => 1; string M() => /**/$"{Most} {F()} {Most}";""",
        "Ask(most: Most, f: F())"
    )]
    [InlineData(
        """public const string System = /**/"Be kind";""",
        "public static string System => /**/new PromptLibrary().Ask().Render();"
    )]
    [InlineData(
        """string M() { const string text = /**/"Be kind"; return text; }""",
        "{ string text = /**/new PromptLibrary()"
    )]
    [InlineData(
        "string M() => /**/\"Be \" // Why.\n + \"kind\";",
        "/**/// Why.\n    new PromptLibrary().Ask().Render();"
    )]
    [InlineData(
        """void M(System.Text.StringBuilder text, int n) => text.AppendLine(/**/$"Be {n}");""",
        "AppendLine(/**/new PromptLibrary().Ask(n: n).Render());"
    )]
    [InlineData("#nullable disable\nstring M(string a) => /**/$\"Be {a}\";", "Ask(a: a)")]
    public async Task The_call_fits_its_place(string members, string expected) =>
        Assert.Contains(expected, (await MoveAsync(Project(members))).Code);

    [Fact]
    public async Task Where_the_culture_mattered_it_says_so()
    {
        var (moved, code) = await MoveAsync(
            Project(
                """string M(Order order, DateTime due) => /**/$"{order.Id} {order.Total:N2} {due} {due:o} {order.Total:C}";"""
            )
        );

        Assert.Collection(
            moved.Notes,
            note => Assert.StartsWith("The current culture formatted {order.Total:N2}, {due}.", note),
            note => Assert.StartsWith("The call still formats {order.Total:C}", note)
        );
        Assert.Contains("total: $\"{order.Total:C}\"", code);
    }

    [Theory]
    [InlineData("""[Obsolete(/**/"Do not")] void M() { }""", "ask", "would not compile")]
    [InlineData("""const string A = /**/"Be kind"; const string B = A + "!";""", "ask", "would not compile")]
    [InlineData("""const string A = /**/"Be kind", B = "";""", "ask", "several constants")]
    [InlineData("""FormattableString M(int n) => /**/$"select {n}";""", "ask", "FormattableString")]
    [InlineData("""string M(int n) => string.Create(null, /**/$"Be {n}");""", "ask", "formats the holes itself")]
    [InlineData("string M() => /**/\"Be \"\n#if X\n + \"very \"\n#endif\n + \"kind\";", "ask", "preprocessor")]
    [InlineData("""string M() => /**/$"Be {missing}";""", "ask", "does not compile")]
    [InlineData("""string M() => /**/"Half \ud83d";""", "ask", "surrogate")]
    [InlineData("""string M(int n) => /**/$"{n}";""", "ask", "no text")]
    [InlineData("""string M() => /**/"Be kind";""", "Taken", "already")]
    [InlineData("""string M() => /**/"Be kind";""", "taken/more", "PG0005")]
    [InlineData("""string M() => /**/"Be kind";""", "../ask", "cannot name")]
    [InlineData("""string M() => /**/"Be kind";""", "_ask", "cannot name")]
    public async Task What_cannot_be_moved_is_refused_with_its_cause(string members, string id, string cause) =>
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<ExtractionException>(() => MoveAsync(Project(members), id))).Message
        );

    [Fact]
    public async Task A_project_syntax_does_not_change_the_text()
    {
        var (moved, _) = await MoveAsync(Project("""string M(int n) => /**/$"Be {n}";""").With("syntax", "jinja"));

        Assert.Equal("---\nn(int):\nsyntax: braces\n---\nBe {n}", moved.Text);
    }

    [Fact]
    public async Task The_editor_names_the_prompt_and_shows_the_notes()
    {
        var after = await RefactorAsync(
            """string BuildReminderPromptAsync(decimal total) { var prompt = /**/$"Pay {total:N2}"; return prompt; }"""
        );
        var saved = await ExtractionProject.SavedAsync(after);

        Assert.Equal("---\ntotal(decimal):\n---\nPay {total:N2}", saved["reminder.md"]);
        Assert.Contains("new PromptLibrary().Reminder(total: total).Render()", saved.Code);
        Assert.Empty(saved.Build().CSharpProblems);
        Assert.Single((await after.GetSyntaxRootAsync()).GetAnnotatedNodes(WarningAnnotation.Kind));
    }

    [Fact]
    public async Task The_editor_changes_nothing_where_it_refuses()
    {
        const string Members = """[Obsolete(/**/"Do not")] void M() { }""";
        var after = await RefactorAsync(Members);
        var saved = await ExtractionProject.SavedAsync(after);

        Assert.Equal(Project(Members).Code, saved.Code);
        Assert.Equal(["taken.md"], saved.Files.Keys);
        Assert.Single((await after.GetSyntaxRootAsync()).GetAnnotatedNodes(ConflictAnnotation.Kind));
    }

    [Fact]
    public async Task The_editor_leaves_keys_and_names_alone() =>
        Assert.Null(await RefactorAsync("""string M() => /**/"key";"""));

    private static async Task<Document> RefactorAsync(string members)
    {
        var source = Project(members);
        using var project = new ExtractionProject(source);
        var caret = new TextSpan(source.Code.IndexOf(Mark, StringComparison.Ordinal) + Mark.Length + 3, 0);
        CodeAction action = null;
        await new MoveToPromptFileProvider().ComputeRefactoringsAsync(
            new CodeRefactoringContext(project.Document, caret, offered => action = offered, default)
        );
        return action is null
            ? null
            : (
                (ApplyChangesOperation)Assert.Single(await action.GetOperationsAsync(default))
            ).ChangedSolution.GetDocument(project.Document.Id);
    }
}
