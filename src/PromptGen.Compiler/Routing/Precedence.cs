using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Routing;

/// <summary>
/// Keeps optional files from changing what an id means: they take no other file's id, and join no route of ordinary files.
/// It needs only paths, so that the loader chooses as the build does.
/// </summary>
internal sealed class Precedence
{
    private readonly ILookup<string, PromptPath> _byMethod;
    private readonly ILookup<string, PromptPath> _byId;
    private readonly ILookup<string, PromptPath> _byParameter;

    public Precedence(IReadOnlyList<PromptPath> prompts)
    {
        var ordinary = prompts.Where(path => !path.IsOptional).ToList();
        _byId = prompts.ToLookup(path => path.Id);
        _byMethod = ordinary.ToLookup(MethodOf);
        _byParameter = ordinary
            .SelectMany(path => Walk(path).Parameters.Select(parameter => (parameter, path)))
            .ToLookup(use => use.parameter, use => use.path);
    }

    /// <summary>The outermost <c>[param]</c> folder above a file, or null.</summary>
    public static string? RouteFolderOf(PromptPath path) => Walk(path).Parameters.FirstOrDefault();

    /// <summary>Why an optional file must give way, or null if it need not.</summary>
    public Problem? Outranks(PromptPath path, Span at)
    {
        if (!path.IsOptional)
            return null;
        if (Walk(path).Parameters.SelectMany(parameter => _byParameter[parameter]).FirstOrDefault() is { } branch)
            return Problems.Unsupported(
                at,
                $"A {path.Extension} file in the same [param] folder as '{branch.Path}'",
                "It would change which file a route chooses. Save it as a .md file, with its 'syntax:'."
            );

        var rival = _byMethod[MethodOf(path)].Concat(_byId[path.Id]).FirstOrDefault(other => other.Path != path.Path);
        return rival is null ? null : Problems.NameClash(at, $"'{rival.Path}'", $"'{path.Path}'", path.Name);
    }

    private static string MethodOf(PromptPath path) => string.Join("/", Walk(path).Folders.Append(path.Stem));

    /// <summary>A path's plain folders, and each of its parameters with the plain folders above it.</summary>
    private static (List<string> Folders, List<string> Parameters) Walk(PromptPath path)
    {
        var (folders, parameters) = (new List<string>(), new List<string>());
        for (var i = 0; i < path.Folders.Count; i++)
        {
            if (PromptPath.ParameterOf(path.Folders[i]) is null)
            {
                folders.Add(path.Folders[i]);
                continue;
            }

            parameters.Add(string.Join("/", folders.Append(path.Folders[i])));

            // The next folder is the parameter's value.
            i++;
        }

        return (folders, parameters);
    }
}
