using System.Runtime.CompilerServices;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Loading;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Preview;

/// <summary>The prompts at one moment.</summary>
internal sealed class PromptSnapshot(PromptLoader loader)
{
    private List<Problem>? _problems;

    public PromptLoader Loader => loader;

    /// <summary>Completes when there is a newer snapshot.</summary>
    public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Empty until <see cref="FindProblems"/> has found them.</summary>
    public IReadOnlyList<Problem> KnownProblems => _problems ?? [];

    /// <summary>What a build would report. A file that could not be read is tried again by the next call.</summary>
    public List<Problem> FindProblems()
    {
        var folder = loader.Folder;
        var problems = _problems ?? folder.Check(folder.Project.Options).Problems;
        if (problems.Exists(problem => problem.Rule == Rule.Encoding))
            folder.ForgetFailures(folder.Prompts.Concat(folder.Partials), folder.Project.Options);
        else
            _problems = problems;
        return problems;
    }
}

/// <summary>Follows a prompt folder as its files are saved.</summary>
internal sealed class LivePrompts : IDisposable
{
    private readonly Func<PromptLoader> _open;
    private readonly FolderWatcher _watcher;
    private readonly FolderWatcher _otherRoots;
    private volatile PromptSnapshot _current;

    public LivePrompts(string root, Func<PromptLoader> open)
    {
        Root = root;
        _open = open;
        _watcher = new FolderWatcher([root], Reload, seesTests: true);
        _current = new PromptSnapshot(open());
        _otherRoots = new FolderWatcher(
            [.. _current.Loader.Folder.Project.Roots.Except([root])],
            Reload,
            seesTests: true
        );
    }

    public string Root { get; }

    /// <summary>The project's code is not watched, so it is looked at whenever the prompts are asked for.</summary>
    public PromptSnapshot Current
    {
        get
        {
            if (!_current.Loader.Folder.Project.IsCurrent())
                Reload();

            return _current;
        }
    }

    public void Dispose()
    {
        _watcher.Dispose();
        _otherRoots.Dispose();
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    private void Reload()
    {
        var old = _current;
        try
        {
            _current = new PromptSnapshot(_open());
        }
        catch (Exception fault) when (fault is ToolException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(fault.Message);
            _current = new PromptSnapshot(PromptLoader.FromTexts(new Dictionary<string, string>()));
        }

        old.Replaced.SetResult();
    }
}
