using PromptGen.Compiler.Emit;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.CompilerServices;
using PromptGen.Loading.Files;

namespace PromptGen.Loading.Overriding;

/// <summary>A folder of overrides. A file that states no syntax is read in that of the prompt which it changes.</summary>
internal sealed class OverrideFolder(PromptFolder files)
{
    private readonly Dictionary<string, PromptFolder> _bySyntax = [];

    public PromptFolder Files { get; } = files;

    public bool HasFailedReads => _bySyntax.Values.Append(Files).Any(folder => folder.HasFailedReads);

    public CompiledPrompt Compile(PromptPath path, PromptDefinition target)
    {
        CompiledPrompt CompileIn(PromptFolder folder) =>
            folder.Compile(
                path,
                new CompileOptions
                {
                    Contract = DescriptorWriter.ReadContract(target.DescriptorJson, folder.Parse(path).File.Start),
                }
            );

        var (ofFile, ofProject) = (target.Descriptor.Syntax, target.Descriptor.ProjectSyntax);
        if ((ofFile ?? ofProject) is not { } syntax)
            return CompileIn(Files);

        var inherited = CompileIn(InSyntax(syntax));
        if (ofProject is not null || IsTemplate(inherited))
            return inherited;

        // Without a PromptSyntax, the default syntaxes are as valid in an override as in any other file of the project.
        var alone = CompileIn(Files);
        return IsTemplate(alone) && alone.Problems.Count == 0 ? alone : inherited;
    }

    private static bool IsTemplate(CompiledPrompt prompt) =>
        !prompt.HasErrors
        && prompt
            .Source.Nodes.Descendants()
            .Any(node => node is PrintNode or TentativeNode or IncludeNode || node.Blocks().Any());

    private PromptFolder InSyntax(string syntax)
    {
        if (!_bySyntax.ContainsKey(syntax))
            _bySyntax[syntax] = Files.InSyntax(syntax);
        return _bySyntax[syntax];
    }
}
