using System.Text;
using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Contracts;
using PromptGen.Compiler.Text;

namespace PromptGen.Generator.Pipeline;

/// <summary>An additional file that is ours, with its path from its prompt root.</summary>
internal sealed record RegisteredFile(AdditionalText Text, string Path, string? Syntax)
{
    public static RegisteredFile Lock(AdditionalText text) => new(text, LockFile.Name, null);

    public SourceFile Read(CancellationToken cancellation)
    {
        var text = Text.GetText(cancellation);
        var fault =
            text is null ? FileFault.Unreadable
            : text.Length > 2 * Limits.FileSize && Path != LockFile.Name ? FileFault.TooLarge
            : text.Encoding is null or UTF8Encoding or UnicodeEncoding or UTF32Encoding ? FileFault.None
            : FileFault.NotUnicode;
        return new SourceFile(
            Path,
            Text.Path,
            fault is FileFault.Unreadable or FileFault.TooLarge ? "" : text!.ToString()
        )
        {
            Syntax = Syntax,
            Fault = fault,
        };
    }
}

/// <summary>Lets a file that was saved without a change count as unchanged.</summary>
internal sealed class SameText : IEqualityComparer<SourceFile>
{
    public static readonly SameText Instance = new();

    public bool Equals(SourceFile x, SourceFile y) =>
        (x.Path, x.FullPath, x.Syntax, x.Fault, x.Saved) == (y.Path, y.FullPath, y.Syntax, y.Fault, y.Saved);

    public int GetHashCode(SourceFile obj) => obj.Path.GetHashCode();
}
