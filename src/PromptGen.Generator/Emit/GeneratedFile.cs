using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace PromptGen.Generator.Emit;

internal sealed record GeneratedFile(string Name, string Text)
{
    public void AddTo(SourceProductionContext output) =>
        output.AddSource(Name + ".g.cs", SourceText.From(Text, Encoding.UTF8));
}
