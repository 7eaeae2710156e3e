using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Compiling;

/// <summary>The hash of every text that a prompt is made from. Lock files and traces hold it, so its form is fixed.</summary>
internal static class ContentHash
{
    public static string Of(PromptUnit unit)
    {
        var texts = unit.Files.Select(file => file.File.Text).Concat(unit.Defaults.Select(file => file.Text)).ToList();
        if (unit.Root.Document.Format.Companion is not null)
            texts.Add(unit.Root.Document.FrontMatter.ToString());

        using var sha = SHA256.Create();
        var hash = sha.ComputeHash(Encoding.UTF8.GetBytes(string.Join("\0", texts)));
        return string.Concat(hash.Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
