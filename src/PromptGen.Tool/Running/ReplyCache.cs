using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Running;

/// <summary>Keeps one reply in a file named by the hash of its whole request. The request itself is not stored, and no key is part of it.</summary>
internal sealed class ReplyCache
{
    /// <summary>Part of every key. Entries without it can be refusals, cut-off replies, or replies to less than the request.</summary>
    private const int Generation = 3;

    private readonly string _path;

    public ReplyCache(ModelService service, IList<ChatMessage> messages, ChatOptions options)
    {
        var tools = options.Tools?.Select(tool => new
        {
            tool.Name,
            tool.Description,
            Schema = (tool as AIFunctionDeclaration)?.JsonSchema,
            tool.AdditionalProperties,
        });
        var request = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                Generation,
                service.Provider,
                service.Address,
                service.Model,
                messages,
                options,
                tools,
            },
            AIJsonUtilities.DefaultOptions
        );
        _path = Path.Combine(CacheFolder.Path, Convert.ToHexString(SHA256.HashData(request)) + ".txt");
    }

    public string? Find() => File.Exists(_path) ? File.ReadAllText(_path) : null;

    public void Keep(string reply)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
        WholeFile.Write(_path, reply);
    }
}
