using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using PromptGen.CodeFixes;
using PromptGen.Generator;
using PromptGen.Generator.Analyzers;

namespace PromptGen.Tests.Editor;

public class AnalyzerTests
{
    private static readonly TestProject Prompts = new()
    {
        ["system.md"] = "{role} {personality} {mood}",
        ["q/[type]/basic/user.md"] = "{name}",
        ["q/[type]/advanced/user.md"] = "{name} {context}",
    };

    [Theory]
    [InlineData(
        "{|PG0301:prompts.Q.User(QType.Advanced, role)|}",
        "prompts.Q.User(QType.Advanced, role, context: context)"
    )]
    [InlineData(
        "prompts.System({|PG0302:personality|}, role, \"calm\")",
        "prompts.System(personality: personality, role: role, mood: \"calm\")"
    )]
    [InlineData(
        "prompts.System(\"calm\", personality, {|PG0302:role|})",
        "prompts.System(mood: \"calm\", personality: personality, role: role)"
    )]
    [InlineData(
        "new SystemPrompt({|PG0302:personality|}, role, mood: context)",
        "new SystemPrompt(personality: personality, role: role, mood: context)"
    )]
    [InlineData("prompts.Q.User(QType.Basic, role)", null)]
    [InlineData("prompts.Q.User((QType)role.Length, role)", null)]
    [InlineData("prompts.System(role, role, context)", null)]
    [InlineData("prompts.System(role: personality, personality: role, mood: context)", null)]
    [InlineData("Own(personality, role)", null)]
    public Task A_call_is_checked_and_mended(string call, string mended)
    {
        static string Code(string body) =>
            $$"""
                using App.Prompts; using App.Prompts.Q;
                class C
                {
                    object M(PromptLibrary prompts, string role, string personality, string context) => {{body}};
                    PromptGen.Prompt Own(string role, string personality) => null;
                }
                """;
        var test = new FixTest<PromptCallAnalyzer, PromptCallFixProvider>
        {
            TestCode = Code(call),
            FixedCode = Code(mended ?? call),
        };
        Fill(test.TestState, Prompts);
        return test.RunAsync();
    }

    [Fact]
    public Task A_misspelt_variable_is_one_error_at_its_place()
    {
        var test = new CSharpSourceGeneratorTest<PromptGenerator, DefaultVerifier>
        {
            TestCode = "class C { string M() => new App.Prompts.PromptLibrary().P(\"a\", \"b\"); }",
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck,
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
            ExpectedDiagnostics =
            {
                DiagnosticResult
                    .CompilerError("PG0101")
                    .WithSpan("/app/prompts/p.md", 5, 12, 5, 15)
                    .WithMessage("'rol' is not an input of this prompt. Did you mean 'role'?"),
            },
        };
        Fill(
            test.TestState,
            new TestProject { ["p.md"] = "---\r\nrole: R\r\ntone: T\r\n---\r\nYou are a {rol}, {tone}." }
        );
        return test.RunAsync();
    }

    [Theory]
    [InlineData("prompts.System(\"a\", \"b\")", "CS7036")]
    [InlineData("prompts.Persona(\"a\", \"b\", \"c\")", "CS1061")]
    public void A_missing_argument_or_file_does_not_compile(string call, string id) =>
        Assert.Contains(
            id,
            Assert.Single(
                new TestProject(Prompts.Files)
                {
                    Code = $"class C {{ object M(App.Prompts.PromptLibrary prompts) => {call}; }}",
                }
                    .Build()
                    .CSharpProblems
            )
        );

    [Theory]
    [InlineData("---\r\nrole: R\r\n---\r\n{rol}", "Change to 'role'", "---\r\nrole: R\r\n---\r\n{role}")]
    [InlineData(
        "---\r\nrole: R\r\n---\r\n{role} {mood}",
        "Declare input 'mood'",
        "---\r\nrole: R\r\nmood(str):\r\n---\r\n{role} {mood}"
    )]
    [InlineData(
        "---\nu(object): { name: string }\n---\n{{ u.nmae }}",
        "Change to 'name'",
        "---\nu(object): { name: string }\n---\n{{ u.name }}"
    )]
    [InlineData(
        "---\n# Kept.\nspare(int): S\nrole: R\n---\n{role}",
        "Remove input 'spare'",
        "---\n# Kept.\nrole: R\n---\n{role}"
    )]
    [InlineData("---\na: A\nb: B\n---\n{{ a }} {b}", "Change to '{{ b }}'", "---\na: A\nb: B\n---\n{{ a }} {{ b }}")]
    [InlineData(
        "Hi {user.name}.\r\n",
        "Set 'syntax: scriban', and rewrite the placeholders",
        "---\r\nsyntax: scriban\r\n---\r\nHi {{ user.name }}.\r\n"
    )]
    [InlineData("System: Be kind.\nUser: {q}", "Make it a conversation", "system:\nBe kind.\nuser:\n{q}")]
    public async Task A_prompt_file_is_mended(string before, string title, string after)
    {
        // The testing library applies no fix outside C# files, so this does what an editor does.
        using var workspace = new AdhocWorkspace();
        var prompts = new TestProject { ["p.md"] = before };
        var project = prompts.AdditionalFiles.Aggregate(
            workspace.AddProject("App", LanguageNames.CSharp),
            (owner, file) => owner.AddAdditionalDocument(file.Path, Text(file.Text), filePath: file.Path).Project
        );
        var document = project.AdditionalDocuments.First();
        var hidden = await (await project.GetCompilationAsync())
            .WithAnalyzers([new PromptFixAnalyzer()], project.AnalyzerOptions)
            .GetAnalyzerDiagnosticsAsync();
        var actions = new List<CodeAction>();
        foreach (var diagnostic in hidden)
            await new PromptFileFixProvider().RegisterCodeFixesAsync(
                new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default)
            );

        var change = (ApplyChangesOperation)
            Assert.Single(await actions.Single(action => action.Title == title).GetOperationsAsync(default));

        Assert.Equal(
            after,
            (await change.ChangedSolution.GetAdditionalDocument(document.Id).GetTextAsync()).ToString()
        );
        Assert.Empty(
            new TestProject { ["p.md"] = after }
                .Build()
                .Problems
        );
        Assert.All(hidden, diagnostic =>
            Assert.Equal(prompts.Build().Driver.GetRunResult().Diagnostics.Single().Location, diagnostic.Location)
        );
    }

    private static Microsoft.CodeAnalysis.Text.SourceText Text(string text) =>
        Microsoft.CodeAnalysis.Text.SourceText.From(text);

    private static void Fill(SolutionState state, TestProject project)
    {
        state.AdditionalReferences.AddRange(TestProject.References);
        state.AdditionalFiles.AddRange(project.AdditionalFiles.Select(file => (file.Path, Text(file.Text))));
    }

    private sealed class FixTest<TAnalyzer, TFix> : CSharpCodeFixTest<TAnalyzer, TFix, DefaultVerifier>
        where TAnalyzer : DiagnosticAnalyzer, new()
        where TFix : CodeFixProvider, new()
    {
        public FixTest()
        {
            ReferenceAssemblies = new ReferenceAssemblies("net10.0");
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck;
        }

        protected override IEnumerable<Type> GetSourceGenerators() => [typeof(PromptGenerator)];
    }
}
