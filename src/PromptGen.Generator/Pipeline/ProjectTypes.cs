using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Emit;
using PromptGen.Generator.Symbols;

namespace PromptGen.Generator.Pipeline;

/// <summary>The C# types that prompts name, as plain data. It stays equal through every edit of C# that leaves those types alone.</summary>
internal sealed record ProjectTypes(Sequence<ProjectTypes.Entry> Entries, bool HasDateOnly, ProjectClients Clients)
{
    public CompileOptions Options =>
        new()
        {
            FindType = name => Entries.FirstOrDefault(entry => entry.Name == name)?.Type,
            SimilarTypes = name => Entries.FirstOrDefault(entry => entry.Name == name)?.Similar ?? [],
            HasDateOnly = HasDateOnly,
            Clients = Clients,
        };

    public static ProjectTypes Find(
        IEnumerable<string> names,
        ProjectSettings settings,
        IPromptFiles files,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var catalog = new TypeCatalog(compilation, settings, files, cancellation);
        Entry Look(string name)
        {
            var type = catalog.Find(name);
            return new Entry(name, type, type is null ? [.. catalog.SimilarTo(name)] : []);
        }

        return new ProjectTypes(
            new(names.Select(Look)),
            Features.Of(compilation).IsModern,
            ReferencedClients.Of(compilation)
        );
    }

    public ProjectTypes For(PromptUnit unit) =>
        Entries.Any() && new HashSet<string>(TypeResolver.NamesIn(unit)) is var names
            ? this with
            {
                Entries = new(Entries.Where(entry => names.Contains(entry.Name))),
            }
            : this;

    internal sealed record Entry(string Name, PromptType? Type, IReadOnlyList<string> Similar)
    {
        private readonly string _key =
            $"{Name}\n{string.Join(",", Similar)}\n{(Type is null ? "" : Signature.Fingerprint(Type))}";

        public bool Equals(Entry? other) => _key == other?._key;

        public override int GetHashCode() => _key.GetHashCode();
    }
}
