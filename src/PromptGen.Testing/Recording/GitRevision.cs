using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace PromptGen.Testing.Recording;

/// <summary>Reads files as a revision has them, without touching the work tree.</summary>
internal sealed class GitRevision
{
    private readonly string _commit;

    /// <param name="folder">Any folder of the repository.</param>
    /// <param name="name">A branch, a tag or a commit.</param>
    /// <exception cref="ArgumentException">Git is missing, or has no such revision.</exception>
    public GitRevision(string folder, string name)
    {
        var (commit, error) = Git(folder, "rev-parse", "--verify", "--end-of-options", name + "^{commit}");
        _commit = commit?.Trim()
            ?? throw new ArgumentException(
                $"Git has no revision '{name}' here. A shallow clone must fetch it first. Git says: {error.Trim()}"
            );
    }

    /// <summary>Null if the revision has no such file.</summary>
    public string? TextOf(string path)
    {
        var (folder, name) = (Path.GetDirectoryName(Path.GetFullPath(path))!, "./" + Path.GetFileName(path));
        if (Git(folder, "ls-tree", _commit, "--", name).Output is "")
            return null;

        // Filters fetch a file that Git LFS holds.
        var (text, error) = Git(folder, "cat-file", "--filters", $"{_commit}:{name}");
        return text ?? throw new IOException($"Git cannot read '{path}': {error.Trim()}");
    }

    private static (string? Output, string Error) Git(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("git", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        try
        {
            using var git = Process.Start(start)!;
            var error = git.StandardError.ReadToEndAsync();
            var output = git.StandardOutput.ReadToEnd();
            git.WaitForExit();
            return (git.ExitCode == 0 ? output : null, error.GetAwaiter().GetResult());
        }
        catch (Win32Exception fault)
        {
            throw new ArgumentException(
                $"A revision is read with git, which could not be started. {fault.Message}",
                fault
            );
        }
    }
}
