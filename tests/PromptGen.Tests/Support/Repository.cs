using System.Reflection;
using System.Runtime.CompilerServices;

namespace PromptGen.Tests.Support;

internal static class Repository
{
    public static readonly string Root = FindRoot(AppContext.BaseDirectory);
    public static readonly string Shared = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
    public static readonly string Configuration = typeof(Repository)
        .Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()
        .Configuration;

    public static string At(string path) => Path.GetFullPath(Path.Combine(Root, path));

    /// <summary>The files under a folder, by their paths within it.</summary>
    public static Dictionary<string, string> ReadTree(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .ToDictionary(file => Path.GetRelativePath(folder, file).Replace('\\', '/'), File.ReadAllText);

    [ModuleInitializer]
    internal static void SetUpSnapshots()
    {
        VerifySourceGenerators.Initialize();
        UseProjectRelativeDirectory("Snapshots");
        DiffEngine.DiffRunner.Disabled = true;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "PromptGen.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

/// <summary>A test of the public data that lies beside a maintainer's checkout. It is skipped where that is absent.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() =>
        Skip = Directory.Exists(Path.Combine(Repository.Shared, "corpus"))
            ? null
            : "There is no ../shared folder with the public test data.";
}
