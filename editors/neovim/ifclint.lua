-- Starts ifclint for IFC models and IDS files. Copy this file to ~/.config/nvim/plugin/.

-- All models share one server, which finds the settings of each by itself.
local server = {
  name = "ifclint",
  cmd = { "ifclint", "lsp" },
  -- The server waits for a pause in typing itself.
  flags = { debounce_text_changes = 0 },
}

---@type integer|nil
local client_id

--- What vim.lsp.start does for the current buffer, in Neovim 0.7, which lacks it.
---@param config table
local function start(config)
  if not client_id or not vim.lsp.get_client_by_id(client_id) then
    client_id = vim.lsp.start_client(config)
  end
  if client_id then
    vim.lsp.buf_attach_client(0, client_id)
  end
end

local group = vim.api.nvim_create_augroup("ifclint", {})
for pattern, filetype in pairs({ ["*.[iI][fF][cC]"] = "ifc", ["*.[iI][dD][sS]"] = "xml" }) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = group,
    pattern = pattern,
    callback = function()
      vim.bo.filetype = filetype
      local attach = vim.lsp.start or start
      attach(server)
    end,
  })
end
