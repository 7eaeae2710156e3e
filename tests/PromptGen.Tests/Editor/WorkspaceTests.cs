using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.Completion;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FindSymbols;
using Microsoft.CodeAnalysis.MSBuild;
using Microsoft.CodeAnalysis.QuickInfo;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.Tests.Editor;

/// <summary>The services that editors are built on, over the QuickStart sample as MSBuild loads it.</summary>
public class WorkspaceTests
{
    [Fact]
    public async Task Completion_quick_info_and_definition_follow_the_prompt_file_without_a_build()
    {
        using var workspace = MSBuildWorkspace.Create(
            new Dictionary<string, string> { ["Configuration"] = Repository.Configuration }
        );
        var project = await workspace.OpenProjectAsync(Repository.At("samples/QuickStart/QuickStart.csproj"));
        var file = project.AdditionalDocuments.Single(document => document.Name == "system.md");
        var edited = project
            .Solution.WithAdditionalDocumentText(
                file.Id,
                SourceText.From(
                    "---\ndescription: Reworded\n\nmood?: How it feels\nrole: R\npersonality: P\n---\n{role}{personality}{mood}"
                )
            )
            .GetProject(project.Id);

        Assert.Equal(
            ("System", "role:", "System message for chat", "system.md(1), system.md(3,1)"),
            await LookAsync(project)
        );
        Assert.Equal(("System", "mood: role:", "Reworded", "system.md(1), system.md(5,1)"), await LookAsync(edited));
    }

    [Fact]
    public async Task The_refactoring_runs_from_the_analyzers_that_a_checkout_gives()
    {
        using var workspace = MSBuildWorkspace.Create(
            new Dictionary<string, string> { ["Configuration"] = Repository.Configuration }
        );
        var project = await workspace.OpenProjectAsync(Repository.At("samples/QuickStart/QuickStart.csproj"));
        const string Code = "class Farewell { string Text(int days) => $\"Back in {days} days\"; }";
        var document = project.AddDocument("Farewell.cs", Code);
        var provider = (CodeRefactoringProvider)
            project
                .AnalyzerReferences.OfType<AnalyzerFileReference>()
                .Single(reference => reference.FullPath.EndsWith("PromptGen.CodeFixes.dll", StringComparison.Ordinal))
                .GetAssembly()
                .CreateInstance("PromptGen.CodeFixes.MoveToPromptFileProvider");
        CodeAction action = null;

        await provider.ComputeRefactoringsAsync(
            new CodeRefactoringContext(
                document,
                new TextSpan(Code.IndexOf("Back", StringComparison.Ordinal), 0),
                offered => action = offered,
                default
            )
        );
        var after = (
            (ApplyChangesOperation)Assert.Single(await action.GetOperationsAsync(default))
        ).ChangedSolution.GetDocument(document.Id);

        Assert.Contains("Farewell(days: days).Render()", (await after.GetTextAsync()).ToString());
        Assert.Contains(after.Project.AdditionalDocuments, file => file.Name == "farewell.md");
    }

    private static async Task<(string Members, string Parameters, string Summary, string Places)> LookAsync(
        Project project
    )
    {
        var document = project.Documents.Single(one => one.Name == "Program.cs");
        var text = (await document.GetTextAsync()).ToString();
        var (member, argument) = (
            text.IndexOf("System(role", StringComparison.Ordinal),
            text.IndexOf("role:", StringComparison.Ordinal)
        );
        async Task<IEnumerable<CompletionItem>> Complete(int at) =>
            (await CompletionService.GetService(document).GetCompletionsAsync(document, at)).ItemsList;
        async Task<FileLinePositionSpan> Definition(int at) =>
            (await SymbolFinder.FindSymbolAtPositionAsync(document, at + 1)).Locations[0].GetMappedLineSpan();

        var (method, parameter) = (await Definition(member), await Definition(argument));
        return (
            string.Join(
                ' ',
                (await Complete(member))
                    .Select(item => item.DisplayText)
                    .Except(["Equals", "GetHashCode", "GetType", "ToString"])
            ),
            string.Join(
                ' ',
                (await Complete(argument))
                    .Select(item => item.DisplayText + item.DisplayTextSuffix)
                    .Intersect(["mood:", "role:"])
            ),
            (await QuickInfoService.GetService(document).GetQuickInfoAsync(document, member))
                .Sections.Single(section => section.Kind == QuickInfoSectionKinds.DocumentationComments)
                .Text,
            $"{Path.GetFileName(method.Path)}({method.StartLinePosition.Line + 1}), {Path.GetFileName(parameter.Path)}({parameter.StartLinePosition.Line + 1},{parameter.StartLinePosition.Character + 1})"
        );
    }
}
