using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace PromptGen.Tests.Packaging;

[Collection(nameof(PackedFeed))]
public sealed partial class NoticeTests(PackedFeed feed)
{
    private const string Notices = "THIRD-PARTY-NOTICES.txt";

    /// <summary>The kinds of file that hold no code: metadata, documents and settings.</summary>
    private static readonly string[] Inert = [".rels", ".psmdcp", ".nuspec", ".xml", ".json", ".config"];

    public static TheoryData<string> Packages =>
        [
            .. Directory
                .GetFiles(Repository.At("src"), "*.csproj", SearchOption.AllDirectories)
                .Where(project => File.ReadAllText(project).Contains("<IsPackable>true"))
                .Select(Path.GetFileNameWithoutExtension),
        ];

    [Theory]
    [MemberData(nameof(Packages))]
    public void The_notices_name_exactly_the_files_with_third_party_code_and_come_with_their_licences(string name)
    {
        using var package = Open(name);
        var notices = package.GetEntry(Notices) is { } entry ? new StreamReader(entry.Open()).ReadToEnd() : "";

        Assert.Equal(
            Sorted(
                package.Entries.Where(HasThirdPartyCode).Select(file => file.Name.Replace(".resources.dll", ".dll"))
            ),
            Sorted(NamedFile().Matches(notices).Select(match => match.Value))
        );
        Assert.Equal(
            Sorted(NamedLicence().Matches(notices).Select(match => $"licenses/{match.Value}.txt")),
            Sorted(
                package
                    .Entries.Select(file => file.FullName)
                    .Where(path => path.StartsWith("licenses/", StringComparison.Ordinal))
            )
        );
    }

    [Theory]
    [InlineData("Anthropic/LICENSE")]
    [InlineData("Microsoft.Build.Framework/THIRDPARTYNOTICES.txt")]
    [InlineData("Microsoft.CodeAnalysis.Workspaces.MSBuild/ThirdPartyNotices.rtf")]
    [InlineData("Microsoft.ML.Tokenizers.Data.O200kBase/THIRD-PARTY-NOTICES.TXT")]
    [InlineData("StreamJsonRpc/NOTICE")]
    public void The_tool_passes_on_its_libraries_own_notices(string path)
    {
        using var package = Open("PromptGen.Tool");

        Assert.NotNull(package.GetEntry("notices/" + path));
    }

    private static string[] Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];

    private static bool HasThirdPartyCode(ZipArchiveEntry file)
    {
        var extension = Path.GetExtension(file.Name);
        if (file.Name.StartsWith("PromptGen", StringComparison.Ordinal))
            return extension == ".dll" && HasPolyfills(file);

        return file.FullName.Split('/')[0] is not ("licenses" or "notices" or "README.md" or Notices)
            && !Inert.Contains(extension);
    }

    private static bool HasPolyfills(ZipArchiveEntry file)
    {
        using var image = new MemoryStream();
        using (var packed = file.Open())
            packed.CopyTo(image);
        image.Position = 0;
        using var assembly = new PEReader(image);
        var metadata = assembly.GetMetadataReader();
        return metadata.TypeDefinitions.Any(type =>
            metadata.StringComparer.Equals(metadata.GetTypeDefinition(type).Name, "IsExternalInit")
        );
    }

    [GeneratedRegex(@"(?<=^  File: )\S+", RegexOptions.Multiline)]
    private static partial Regex NamedFile();

    [GeneratedRegex(@"(?<=^  )(?!File:)[\w.-]+(?=[:,])", RegexOptions.Multiline)]
    private static partial Regex NamedLicence();

    private ZipArchive Open(string name) => ZipFile.OpenRead(Path.Combine(feed.Feed, $"{name}.{feed.Version}.nupkg"));
}
