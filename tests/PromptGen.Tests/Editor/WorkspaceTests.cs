using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Completion;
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
